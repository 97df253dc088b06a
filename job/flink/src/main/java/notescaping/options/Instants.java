package notescaping.options;

import java.time.Clock;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.regex.Pattern;
import notescaping.setup.SetupException;

/** Reads points in time from the command line. */
public final class Instants {
    private static final Pattern DATE_FIRST = Pattern.compile("\\d{4}-.*");
    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
    private static final String EXAMPLE = "2026-01-31T09:30:00Z or 2026-01-31T10:30+01:00";

    private Instants() {}

    static boolean looksLikeOne(String value) {
        return DATE_FIRST.matcher(value).matches();
    }

    /**
     * Parses ISO 8601, with a T or a space. The zone is required, as the job's main may run in another zone than the
     * user.
     */
    static Instant parse(String option, String value) {
        try {
            return OffsetDateTime.parse(value.strip().replace(' ', 'T')).toInstant();
        } catch (DateTimeException e) {
            throw new SetupException(
                    option + " is '" + value + "', but an instant has a date, a time and a zone: " + EXAMPLE, e);
        }
    }

    /** As {@link #orAgo}, for the end of a period: a date includes its whole day. */
    public static Instant until(String option, String value, Clock clock) {
        return orAgo(option, value, clock)
                .plus(Duration.ofDays(DATE.matcher(value).matches() ? 1 : 0));
    }

    /**
     * Parses an instant, a date, or a duration back from now. A date is in UTC, as the times that are printed are. A bare
     * number is rejected, as it could be an instant or a duration.
     */
    public static Instant orAgo(String option, String value, Clock clock) {
        if (DATE.matcher(value).matches()) {
            try {
                return LocalDate.parse(value).atStartOfDay(ZoneOffset.UTC).toInstant();
            } catch (DateTimeException e) {
                throw new SetupException(option + " is '" + value + "', but there is no such date", e);
            }
        }
        if (looksLikeOne(value)) {
            return parse(option, value);
        }
        if (!value.matches("(?i)\\d+ ?\\p{Alpha}+|P.+")) {
            throw new SetupException(option + " is '" + value
                    + "', but must be a duration such as 2h, a date such as 2026-01-31, or an instant such as "
                    + EXAMPLE);
        }
        return clock.instant().minus(ArgumentParsing.duration(option, value));
    }
}
