package notescaping.kafka;

import java.io.IOException;

/** The versions of state that the job keeps around the Kafka connector's. Ours count from 100, clear of the connector's. */
public final class Versions {
    private static final int FIRST_OWN = 100;

    private Versions() {}

    /** Whether the connector wrote this state by itself, as in format 1. Refuses what a later job wrote. */
    public static boolean isConnectors(int version, int newest) throws IOException {
        if (version > newest) {
            throw new IOException("This state has version " + version + ", but this job reads up to " + newest
                    + "; restore it with the version of the job that wrote it, or a later one");
        }
        return version < FIRST_OWN;
    }
}
