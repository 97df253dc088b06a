package notescaping.it.production;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import notescaping.it.rig.ChildProcess;
import notescaping.testing.Project;

/** The programs that src/test/production/install provides. */
final class Parts {
    static final Path HOME = Path.of(System.getProperty("production.parts", ""));

    private Parts() {}

    static ChildProcess start(Path folder, Map<String, String> environment, String program, List<String> arguments)
            throws IOException {
        return new ChildProcess(
                folder,
                environment,
                Stream.concat(Stream.of(HOME.resolve("tools/bin/" + program).toString()), arguments.stream())
                        .toList());
    }

    /** What deploy/Dockerfile would have in /opt/flink. The metrics' reporter is left out, as it listens on every interface. */
    static Path flinkHome() throws Exception {
        Path home = Project.scratch("image");
        String assemble = """
                cp -r "$0"/scripts/lib/python3.??/site-packages/pyflink/bin "$0"/scripts/lib/python3.??/site-packages/pyflink/conf .
                cp -r "$0"/libraries/pyflink/bin "$0"/libraries/pyflink/lib "$0"/opt .
                chmod +x bin/*
                mkdir log plugins pod-template usrlib
                cp "$1" usrlib
                """;
        new ChildProcess(home, Map.of(), List.of("sh", "-ec", assemble, HOME.toString(), Project.JOB_JAR.toString()))
                .succeed();
        return home;
    }
}
