package notescaping.cli.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import notescaping.options.ArgumentParsing;
import notescaping.options.EnvironmentDefaults;
import notescaping.options.GivenOptions;
import notescaping.remote.OptionChanges;
import org.junit.jupiter.api.Test;

class GivenOptionsTest {
    private static GivenOptions given(Map<String, String> variables, String... arguments) {
        return GivenOptions.to(ArgumentParsing.parser(new SubmitCommand())
                .setDefaultValueProvider(new EnvironmentDefaults(variables))
                .parseArgs(arguments)
                .commandSpec());
    }

    private static GivenOptions typed(String... arguments) {
        return given(Map.of(), arguments);
    }

    @Test
    void theCommandThatGoesOnRepeatsTheOptionsForAShellLessTheUpgradeAndTheSecrets() {
        GivenOptions typed = typed(
                "--upgrade",
                "-p4",
                "--savepoint-dir=/sp",
                "-Xsasl.password=hunter2",
                "--bounded",
                "-X",
                "acks=all",
                "-Xssl.keystore.key=hunter2",
                "-Xbasic.auth.user.info=ann:hunter2",
                "-Xour.login=hunter2",
                "-Ds3.secret-key=hunter2",
                "-Denv.java.opts.all=-DtrustStorePassword=hunter2",
                "-Dpipeline.name=Ann's job");

        assertThat(ResumeCommandLine.of(typed, "file:/sp/1"))
                .isEqualTo(
                        "escape submit --from-savepoint file:/sp/1 '-Denv.java.opts.all=******' '-Dpipeline.name=Ann'\\''s job' '-Ds3.secret-key=******' -Xacks=all"
                                + " '-Xbasic.auth.user.info=******' '-Xour.login=******' '-Xsasl.password=******' '-Xssl.keystore.key=******'"
                                + " --bounded=true --parallelism=4");
    }

    @Test
    void optionsReadBackAsTheyWereGiven() {
        GivenOptions given = given(
                Map.of("ESCAPE_CASES_TOPIC", "in", "ESCAPE_GROUP_ID", "overruled"),
                "--group-id",
                "g",
                "--changelog",
                "--bounded=false",
                "--case-at",
                "/a=b c",
                "-Xclient.id=a=b",
                "-Dx=");

        assertThat(given.values())
                .isEqualTo(Map.of(
                        "cases-topic",
                        "in",
                        "group-id",
                        "g",
                        "changelog",
                        "true",
                        "bounded",
                        "false",
                        "case-at",
                        "/a=b c",
                        "X.client.id",
                        "a=b",
                        "D.x",
                        ""));
        assertThat(typed(given.arguments().toArray(String[]::new))).isEqualTo(given);
    }

    @Test
    void anUpgradeKeepsWhatIsNotGivenAndSaysWhatChanges() {
        GivenOptions old = typed("--max-size=9", "-p2", "-Xlinger.ms=5", "--start-from=latest", "-Xacks=all")
                .lasting();
        OptionChanges changes =
                new OptionChanges(old, typed("--upgrade", "-p3", "-Xlinger.ms=", "-Xacks=all", "--part-timeout=1h"));

        assertThat(changes.kept().arguments()).containsExactly("--max-size=9");
        assertThat(changes.describe())
                .containsExactly(
                        "-X linger.ms: 5 -> (default)", "--parallelism: 2 -> 3", "--part-timeout: (default) -> 1h");
    }

    @Test
    void aSecretMustBeGivenAgainOrDropped() {
        GivenOptions old = typed("-Xssl.key.password=hunter2").hidden();

        assertThatThrownBy(new OptionChanges(old, typed())::kept)
                .hasMessageContaining("drop it with -X ssl.key.password=");
        assertThat(new OptionChanges(old, typed("-Xssl.key.password=new")).describe())
                .isEmpty();
        assertThat(new OptionChanges(old, typed("-Xssl.key.password=")).describe())
                .containsExactly("-X ssl.key.password: ****** -> (default)");
    }
}
