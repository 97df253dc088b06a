package notescaping.cli.job;

import static org.assertj.core.api.Assertions.assertThat;

import notescaping.options.ArgumentParsing;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.ParseResult;

class ResumeCommandLineTest {
    @Test
    void itLeavesOutTheSchemaRegistrysLogin() {
        ParseResult typed = ArgumentParsing.parser(new SubmitCommand()).parseArgs("-Xbasic.auth.user.info=ann:hunter2");

        assertThat(ResumeCommandLine.of(typed, "file:/sp/1")).endsWith("-X 'basic.auth.user.info=<as before>'");
    }

    @Test
    void itRepeatsTheOptionsForAShellLessTheUpgradeAndTheSecrets() {
        ParseResult typed = ArgumentParsing.parser(new SubmitCommand())
                .parseArgs(
                        "--upgrade",
                        "-p4",
                        "--savepoint-dir=/sp",
                        "-Xsasl.password=hunter2",
                        "--bounded",
                        "-X",
                        "acks=all",
                        "-Xssl.keystore.key=hunter2",
                        "-Dpipeline.name=Ann's job");

        assertThat(ResumeCommandLine.of(typed, "file:/sp/1"))
                .isEqualTo(
                        "escape submit --from-savepoint file:/sp/1 --parallelism 4 -X 'sasl.password=<as before>' -X acks=all"
                                + " -X 'ssl.keystore.key=<as before>' --bounded -D 'pipeline.name=Ann'\\''s job'");
    }
}
