package notescaping.registry;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class UnknownIdsTest {
    private static final int FAR = 1_000_000;

    private final UnknownIds ids = new UnknownIds();
    private long now = 1_000_000;

    /** Returns whether the id was looked up, in a registry that knows no ids and takes this long to respond. */
    private boolean asks(int id, long writtenAt, boolean insist, long millis) {
        boolean asks = ids.refusal(id, writtenAt, insist, now).isEmpty();
        if (asks) {
            ids.missed(id, "unknown", now, now + millis);
            now += millis;
        }
        return asks;
    }

    private void useUpTheTries() {
        for (int i = 0; i < UnknownIds.TRIES; i++) {
            assertThat(asks(FAR + i, now, false, 0)).isTrue();
        }
    }

    @Test
    void aStreamOfUnknownIdsSpendsATenthOfItsTimeAsking() {
        long asked = 0;
        for (int i = 0; i < 100_000; i++, now++) {
            asked += asks(i % 2 == 0 ? FAR + i : 5, now, false, 50) ? 1 : 0;
        }

        assertThat(asked).isBetween(200L, 2 * UnknownIds.TRIES + 100_000 / (8L * 50));
    }

    @Test
    void aNoStandsForRecordsFromBeforeItButNotForNewerOnesNorForLong() {
        long before = now - 1;
        assertThat(asks(5, before, false, 1)).isTrue();

        assertThat(ids.refusal(5, before, false, now)).contains("unknown");
        assertThat(ids.refusal(5, now, false, now)).isEmpty();
        assertThat(ids.refusal(5, before, false, now + UnknownIds.TRUSTED_MILLIS))
                .isEmpty();
    }

    @Test
    void withNoTriesLeftANewIdIsStillAskedForIfItIsNearAKnownOne() {
        ids.found(100_001);
        useUpTheTries();

        assertThat(asks(100_001 + UnknownIds.NEAR, now, false, 0)).isTrue();
        assertThat(asks(7, now, false, 0)).isTrue();
        assertThat(asks(50_000, now, false, 0)).isFalse();
        assertThat(ids.refusal(2 * FAR, now, false, now)).get().asString().contains("was not looked up");
    }

    @Test
    void withNoTriesLeftAReplayIsStillAskedForOnceForAllThatCameBefore() {
        useUpTheTries();
        long replayedAt = ++now;
        now++;

        assertThat(asks(2 * FAR, replayedAt, true, 0)).isTrue();
        assertThat(asks(FAR, replayedAt, true, 0)).isTrue();
        assertThat(asks(FAR, replayedAt, true, 0)).isFalse();
    }

    @Test
    void oneWrongIdThatKeepsComingLeavesTriesForANewOne() {
        for (int i = 0; i < 1000; i++) {
            asks(FAR, now, false, 0);
        }

        assertThat(asks(FAR, now, false, 0)).isFalse();
        assertThat(asks(2 * FAR, now, false, 0)).isTrue();
    }

    @Test
    void onlyAFreshRecordInQuietTimesIsAskedAboutTwice() {
        assertThat(ids.mayHaveJustBeenRegistered(5, now, now)).isTrue();
        assertThat(ids.mayHaveJustBeenRegistered(5, now - 60_000, now)).isFalse();
        asks(FAR, now, false, 0);
        assertThat(ids.mayHaveJustBeenRegistered(5, now, now)).isFalse();
    }

    @Test
    void onlySoManyAnswersAreRemembered() {
        for (int id = 1; id <= UnknownIds.REMEMBERED + 1; id++) {
            ids.missed(id, "unknown", now, now);
        }

        assertThat(ids.refusal(1, 0, false, now)).isEmpty();
        assertThat(ids.refusal(2, 0, false, now)).isPresent();
    }
}
