package notescaping.solver;

import java.util.List;

/** The cheapest way up a building, or the fact that there is none. */
public sealed interface Solution {

    /** {@return the line that the contest's judge expects: the health lost, or "NO ESCAPE"} */
    String answer();

    /**
     * The goal can be reached.
     *
     * @param healthLost the least health that can be lost on the way; negative for a gain
     * @param route the numbers of the ladders on one best way, in the order climbed
     */
    record Escaped(long healthLost, List<Integer> route) implements Solution {
        @Override
        public String answer() {
            return Long.toString(healthLost);
        }
    }

    /**
     * The goal is out of reach.
     *
     * @param highestFloor the highest floor that can be reached
     */
    record NoEscape(int highestFloor) implements Solution {
        @Override
        public String answer() {
            return "NO ESCAPE";
        }
    }
}
