package notescaping.solver;

import java.util.List;

/** The cheapest way up a building, or the fact that there is none. */
public sealed interface Solution {

    /** The line that the contest's judge expects. */
    String answer();

    /**
     * The goal can be reached.
     *
     * @param healthLost the least that can be lost on the way; negative for a gain
     * @param route the ladders of one best way, in the order climbed, numbered from 1
     */
    record Escaped(long healthLost, List<Integer> route) implements Solution {
        @Override
        public String answer() {
            return Long.toString(healthLost);
        }
    }

    /** The goal is out of reach, and this is the highest floor that is not. */
    record NoEscape(int highestFloor) implements Solution {
        @Override
        public String answer() {
            return "NO ESCAPE";
        }
    }
}
