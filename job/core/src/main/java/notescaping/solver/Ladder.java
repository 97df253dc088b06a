package notescaping.solver;

/**
 * A one-way ladder. Floors and rooms are numbered from 1.
 *
 * @param fromFloor the floor of its foot
 * @param fromRoom the room of its foot
 * @param toFloor the floor of its top, which is above {@code fromFloor}
 * @param toRoom the room of its top
 * @param healthGain the health that climbing it gives back
 */
public record Ladder(int fromFloor, int fromRoom, int toFloor, int toRoom, int healthGain) {}
