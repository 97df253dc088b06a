package notescaping.generate;

import notescaping.solver.Building;
import notescaping.solver.Ladder;

/** Writes buildings as a document, in contest text or JSON. */
public enum DocumentFormat {
    TEXT,
    JSON;

    /** Returns the text before the first building: the count of cases, for contest text. */
    public String head(int count) {
        return this == TEXT ? count + "\n" : "";
    }

    /** One building, with its final line break. */
    public String write(Building building) {
        boolean text = this == TEXT;
        char gap = text ? ' ' : ',';
        StringBuilder out = new StringBuilder(
                text
                        ? building.floors() + " " + building.rooms() + " " + building.ladderCount() + "\n"
                        : "{\"floors\":" + building.floors() + ",\"rooms\":" + building.rooms() + ",\"floorCosts\":[");
        out.append(building.floorCost(1));
        for (int floor = 2; floor <= building.floors(); floor++) {
            out.append(gap).append(building.floorCost(floor));
        }
        for (int number = 1; number <= building.ladderCount(); number++) {
            Ladder ladder = building.ladder(number);
            out.append(text ? "\n" : number == 1 ? "],\"ladders\":[[" : "],[");
            out.append(ladder.fromFloor()).append(gap).append(ladder.fromRoom()).append(gap);
            out.append(ladder.toFloor())
                    .append(gap)
                    .append(ladder.toRoom())
                    .append(gap)
                    .append(ladder.healthGain());
        }
        return out.append(text ? "\n" : "]]}\n").toString();
    }
}
