package notescaping.solver;

/** A one-way ladder. Floors and rooms are numbered from 1. */
public record Ladder(int fromFloor, int fromRoom, int toFloor, int toRoom, int healthGain) {}
