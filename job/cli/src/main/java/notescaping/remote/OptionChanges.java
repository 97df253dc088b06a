package notescaping.remote;

import java.util.List;
import notescaping.options.GivenOptions;
import notescaping.printable.Printable;
import notescaping.setup.SetupException;

/**
 * Decides an upgraded job's options: the old job's, except where others are given.
 *
 * @param old the running job's options, with secrets hidden
 * @param given the upgrade's own. A setting of the old job that is given as empty is dropped
 */
public record OptionChanges(GivenOptions old, GivenOptions given) {
    /** The old job's options that are not given. Throws if one is a secret, which the old job does not show. */
    public GivenOptions kept() {
        GivenOptions kept = old.only(name -> !given.values().containsKey(name));
        kept.values().keySet().stream().filter(kept::isHidden).findFirst().ifPresent(name -> {
            String option = Printable.of(GivenOptions.spelled(name));
            throw new SetupException("the running job has " + option + ", and does not show its value, which may be a"
                    + " secret; give it again, or drop it with " + option + "=");
        });
        return kept;
    }

    public boolean isDropped(String name) {
        return GivenOptions.isSetting(name)
                && old.values().containsKey(name)
                && "".equals(given.values().get(name));
    }

    /** One line for each option that changes. A secret that is given again can't be compared, and is left out. */
    public List<String> describe() {
        GivenOptions shown = given.lasting().hidden();
        return shown.values().entrySet().stream()
                .filter(each -> !each.getKey().matches("group-id|bootstrap-servers"))
                .filter(each -> isDropped(each.getKey())
                        || !each.getValue().equals(old.values().get(each.getKey())))
                .map(each -> GivenOptions.spelled(each.getKey()) + ": "
                        + old.values().getOrDefault(each.getKey(), "(default)") + " -> "
                        + (isDropped(each.getKey()) ? "(default)" : each.getValue()))
                .toList();
    }
}
