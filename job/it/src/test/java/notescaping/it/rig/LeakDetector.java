package notescaping.it.rig;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.netbeans.lib.profiler.heap.HeapFactory;
import org.netbeans.lib.profiler.heap.Instance;
import org.netbeans.lib.profiler.heap.JavaClass;

/** Finds with jcmd what jobs have left in a JobManager or TaskManager that runs none any more. */
final class LeakDetector {
    /** The JDK's caches hold classes softly. With this option, a collection clears them as a full metaspace would. */
    static final String JVM_OPTION = "-XX:SoftRefLRUPolicyMSPerMB=0";

    private static final Pattern JOBS_THREAD =
            Pattern.compile("^\"(kafka-|escape-|Source Data Fetcher)|at (notescaping|org\\.apache\\.kafka)\\.");

    private static final Pattern LOADER =
            Pattern.compile("org\\.apache\\.flink\\.util\\.\\S*(Child|Parent)FirstClassLoader");

    private LeakDetector() {}

    /** A line for each thread and each user-code class loader. */
    static List<String> in(ChildProcess process, Path folder) throws IOException, InterruptedException {
        // A soft reference outlives the first collection after its last use.
        String report = jcmd(process, folder, "GC.run", "GC.run", "VM.classloader_stats", "Thread.print");
        assertThat(report).contains("AppClassLoader", "Full thread dump");
        List<String> loaders = LOADER.matcher(report).find() ? heldLoaders(process, folder) : List.of();
        Stream<String> threads = Stream.of(report.split("\n\n"))
                .filter(thread -> JOBS_THREAD.matcher(thread).find())
                .map(thread -> "thread " + thread.split("\"")[1]);
        return Stream.concat(loaders.stream(), threads)
                .map(leak -> leak + " in " + process)
                .toList();
    }

    /**
     * Returns each loader that is reachable from some object, with the path. The JVM itself can hold a loader for a
     * while, for compiled code on a thread's stack. No object leads to such a loader, and no job can prevent it.
     */
    private static List<String> heldLoaders(ChildProcess process, Path folder)
            throws IOException, InterruptedException {
        Path dump = folder.resolve(process.pid() + "-" + System.nanoTime() + ".hprof");
        jcmd(process, folder, "GC.heap_dump \"" + dump + "\"");
        List<String> held = new ArrayList<>();
        for (Object type : HeapFactory.createHeap(dump.toFile()).getJavaClassesByRegExp(LOADER.pattern())) {
            for (Object loader : ((JavaClass) type).getInstances()) {
                pathFromRoot((Instance) loader).ifPresent(path -> held.add("class loader " + path));
            }
        }
        return held;
    }

    private static Optional<String> pathFromRoot(Instance object) {
        StringJoiner path = new StringJoiner(" <- ");
        for (Instance each = object; each != null; each = each.getNearestGCRootPointer()) {
            path.add(each.getJavaClass().getName());
            if (each.isGCRoot()) {
                return Optional.of(path.toString());
            }
        }
        return Optional.empty();
    }

    private static String jcmd(ChildProcess process, Path folder, String... commands)
            throws IOException, InterruptedException {
        Path file = Files.write(folder.resolve("jcmd.txt"), List.of(commands));
        String jcmd = System.getProperty("java.home") + "/bin/jcmd";
        return new ChildProcess(folder, Map.of(), List.of(jcmd, "" + process.pid(), "-f", file.toString())).succeed();
    }
}
