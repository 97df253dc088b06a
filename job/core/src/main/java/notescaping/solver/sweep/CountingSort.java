package notescaping.solver.sweep;

/** The prefix-sum step that the sweep's counting sorts share. */
final class CountingSort {
    private CountingSort() {}

    /** Replaces each key's count with the index at which its range starts. */
    static void toStarts(int[] counts, int length) {
        int start = 0;
        for (int i = 0; i < length; i++) {
            int count = counts[i];
            counts[i] = start;
            start += count;
        }
    }
}
