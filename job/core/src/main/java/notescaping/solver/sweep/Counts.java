package notescaping.solver.sweep;

/** The middle step of every counting sort here. */
final class Counts {
    private Counts() {}

    /** Turns how many there are of each into where each one's stretch starts. */
    static void toStarts(int[] counts, int length) {
        int start = 0;
        for (int i = 0; i < length; i++) {
            int count = counts[i];
            counts[i] = start;
            start += count;
        }
    }
}
