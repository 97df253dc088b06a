package notescaping.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StreamTokenizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The baseline: the solution as one would first write it, with a sorted map for each floor. No checks and no route. */
public final class TextbookSolver {
    private static final long UNREACHED = Long.MAX_VALUE;

    private TextbookSolver() {}

    public static void main(String[] args) throws IOException {
        System.out.print(solveAll(System.in));
    }

    static String solveAll(InputStream stream) throws IOException {
        StreamTokenizer in = new StreamTokenizer(new BufferedReader(new InputStreamReader(stream, US_ASCII)));
        StringBuilder out = new StringBuilder();
        for (int cases = next(in); cases > 0; cases--) {
            long loss = solve(in);
            out.append(loss == UNREACHED ? "NO ESCAPE" : Long.toString(loss)).append('\n');
        }
        return out.toString();
    }

    private static long solve(StreamTokenizer in) throws IOException {
        int floors = next(in);
        int rooms = next(in);
        int ladders = next(in);
        long[] costs = new long[floors];
        List<TreeMap<Integer, Long>> loss = new ArrayList<>();
        List<List<int[]>> leaving = new ArrayList<>();
        for (int floor = 0; floor < floors; floor++) {
            costs[floor] = next(in);
            loss.add(new TreeMap<>());
            leaving.add(new ArrayList<>());
        }
        for (int i = 0; i < ladders; i++) {
            int floor = next(in) - 1;
            int[] ladder = {next(in), next(in) - 1, next(in), next(in)};
            leaving.get(floor).add(ladder);
            loss.get(floor).put(ladder[0], UNREACHED);
        }
        loss.get(0).put(1, 0L);
        loss.get(floors - 1).put(rooms, UNREACHED);
        for (int floor = 0; floor < floors; floor++) {
            walk(loss.get(floor), costs[floor]);
            walk(loss.get(floor).descendingMap(), costs[floor]);
            for (int[] ladder : leaving.get(floor)) {
                long foot = loss.get(floor).getOrDefault(ladder[0], UNREACHED);
                if (foot != UNREACHED) {
                    TreeMap<Integer, Long> above = loss.get(ladder[1]);
                    above.put(ladder[2], Math.min(above.getOrDefault(ladder[2], UNREACHED), foot - ladder[3]));
                }
            }
        }
        return loss.get(floors - 1).getOrDefault(rooms, UNREACHED);
    }

    private static void walk(Map<Integer, Long> floor, long cost) {
        Map.Entry<Integer, Long> behind = null;
        for (Map.Entry<Integer, Long> room : floor.entrySet()) {
            if (behind != null && behind.getValue() != UNREACHED) {
                room.setValue(Math.min(
                        room.getValue(), behind.getValue() + cost * Math.abs(room.getKey() - behind.getKey())));
            }
            behind = room;
        }
    }

    private static int next(StreamTokenizer in) throws IOException {
        in.nextToken();
        return (int) in.nval;
    }
}
