package notescaping.terminal;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import notescaping.client.Json;
import notescaping.client.status.Heartbeat;
import notescaping.client.status.Status;
import notescaping.client.status.Status.Problem;
import notescaping.kafka.OpenTransactions;
import notescaping.printable.Printable;
import org.apache.commons.text.WordUtils;

/** Formats a {@link Status} as a screen of text, or as one line of JSON for a probe. */
public final class StatusReport {
    private static final int SCREEN_WIDTH = 80;
    private static final String CANNOT_TELL = "The group's offsets have no commit time: they come from an older"
            + " release, or were reset. Look at Flink's web UI; 'escape submit --upgrade' replaces an older job.";

    private final Status status;
    private final List<Problem> problems;
    private final String group;
    private Optional<String> flink = Optional.empty();
    private boolean flinkHasJob;

    public StatusReport(Status status, Duration stuckAfter, String group) {
        this.status = status;
        this.problems = status.problems(stuckAfter, group);
        this.group = group;
    }

    public int exitCode() {
        if (!problems.isEmpty()) {
            return ExitCode.FAULT_FOUND;
        }
        return status.canTell() ? ExitCode.OK : ExitCode.CANNOT_RUN;
    }

    /** Adds what Flink says of the job, which changes no verdict. */
    public StatusReport withFlink(String state, boolean hasJob) {
        flinkHasJob = hasJob;
        flink = Optional.of(Printable.of(state));
        return this;
    }

    public List<String> screen() {
        List<String> lines = new ArrayList<>();
        lines.add("job           " + job());
        flink.ifPresent(state -> lines.add("flink         " + state));
        lines.add("progress      " + progress());
        lines.add("waiting       " + waiting());
        lines.add("blocked       " + blocked());
        lines.add("dead letters  " + letters());
        lines.add("");
        List<String> verdicts = problems.isEmpty()
                ? List.of(status.canTell() ? "All is well." : CANNOT_TELL)
                : problems.stream().map(this::advice).toList();
        verdicts.forEach(text -> WordUtils.wrap(text, SCREEN_WIDTH).lines().forEach(lines::add));
        return lines;
    }

    private String job() {
        if (status.heartbeat().isEmpty()) {
            return status.canTell() ? "never heard from" : "unknown";
        }
        Heartbeat last = status.heartbeat().get();
        String state = (status.isAlive() ? "alive" : "silent") + (last.batchFinished() ? " (a batch run)" : "");
        return state + ", heard from " + age(last.sent()) + " ago, id " + Printable.brief(last.job());
    }

    private String progress() {
        return status.heartbeat()
                .map(last -> last.isStarting()
                        ? "waiting for a checkpoint, for " + age(last.checkpoint())
                        : "last checkpoint " + age(last.checkpoint()) + " ago")
                .orElse("none known");
    }

    private String waiting() {
        Status.Backlog backlog = status.backlog();
        String cases = backlog.count() + (backlog.count() == 1 ? " case" : " cases");
        return backlog.oldest()
                .map(oldest -> cases + ", the oldest for " + age(oldest))
                .orElse("no cases");
    }

    private String blocked() {
        if (status.transactions().isEmpty()) {
            return "nothing";
        }
        OpenTransactions.Open oldest = status.transactions().get(0);
        int more = status.transactions().size() - 1;
        return oldest.partition() + ", for " + age(oldest.since()) + ", by " + oldest.name()
                + (more == 0 ? "" : "; and " + more + " more");
    }

    private String letters() {
        Status.RecentLetters letters = status.letters();
        String counts = letters.byCode().entrySet().stream()
                .map(code -> code.getValue() + " " + Printable.brief(code.getKey()))
                .collect(joining(", "));
        if (counts.isEmpty()) {
            return "none in the last hour";
        }
        return "in the last hour" + (letters.whole() ? ": " : ", at least: ") + counts;
    }

    private String advice(Problem problem) {
        if (problem == Problem.NO_JOB && status.delaysStart().isPresent()) {
            return "No job is reading in the group '" + group + "'. "
                    + status.delaysStart().get().adviceForStart() + " If Flink shows no job, start one then.";
        }
        return switch (problem) {
            case NO_JOB ->
                flinkHasJob
                                || status.heartbeat()
                                        .filter(last -> !last.batchFinished())
                                        .isPresent()
                        ? "The job has stopped, or keeps restarting. Look at its exceptions in Flink's web UI. If it has ended,"
                                + " start it with 'escape submit --from-savepoint', from its savepoint or last checkpoint."
                        : "No job is running in the group '" + group
                                + "'. Start one with 'escape submit', or check --group-id.";
            case NO_CHECKPOINT ->
                "The job runs, but completes no checkpoint. Look at its checkpoints and its exceptions in Flink's web UI.";
            case WAITING_FOR_REGISTRY ->
                "The job waits for the schema registry, and answers nothing meanwhile. The TaskManagers' logs say what the registry responds.";
            case NOT_READING ->
                "The job takes checkpoints, but reads nothing from a partition in which cases wait. Look at the TaskManagers' logs,"
                        + " and check that they reach every broker.";
            case BLOCKED ->
                status.transactions().get(0).isOfGroup(group)
                        ? "The job's open transaction hides later outputs from consumers. It ends when the job completes a checkpoint, or starts again."
                        : "An open transaction hides the records behind it. Have its producer commit or abort, or end it with kafka-transactions.sh.";
        };
    }

    private String age(Instant since) {
        long seconds = seconds(since);
        if (seconds < 120) {
            return seconds + " s";
        }
        Duration age = Duration.ofSeconds(seconds);
        if (age.toHours() < 2) {
            return age.toMinutes() + " min";
        }
        return age.toDays() < 2 ? age.toHours() + " h" : age.toDays() + " days";
    }

    /** Never negative, though another machine's clock may be a little ahead. */
    private long seconds(Instant since) {
        return Math.max(0, Duration.between(since, status.now()).toSeconds());
    }

    /** The JSON to print when the status could not be read. */
    public static String unknownAsJson(String why) {
        ObjectNode json = Json.object().put("status", "UNKNOWN").put("error", why);
        json.putArray("problems");
        return json.toString();
    }

    public String json() {
        ObjectNode json =
                Json.object().put("status", List.of("OK", "PROBLEM", "UNKNOWN").get(exitCode()));
        ArrayNode found = json.putArray("problems");
        problems.forEach(
                problem -> found.addObject().put("code", problem.name()).put("advice", advice(problem)));
        status.heartbeat()
                .ifPresent(last -> json.putObject("job")
                        .put("id", last.job())
                        .put("alive", status.isAlive())
                        .put("heartbeatAgeSeconds", seconds(last.sent()))
                        .put("checkpointAgeSeconds", seconds(last.checkpoint())));
        flink.ifPresent(state -> json.put("flink", state));
        json.putObject("waiting")
                .put("cases", status.backlog().count())
                .put(
                        "oldestAgeSeconds",
                        status.backlog().oldest().map(this::seconds).orElse(0L));
        ArrayNode blocked = json.putArray("blocked");
        status.transactions()
                .forEach(open -> blocked.addObject()
                        .put("topic", open.partition().topic())
                        .put("partition", open.partition().partition())
                        .put("transactionalId", open.id().orElse(null))
                        .put("ageSeconds", seconds(open.since())));
        ObjectNode letters = json.putObject("deadLetters")
                .put("complete", status.letters().whole())
                .putObject("lastHour");
        status.letters().byCode().forEach(letters::put);
        return json.toString();
    }
}
