package notescaping.it.rig;

import static java.util.concurrent.TimeUnit.SECONDS;
import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;
import notescaping.local.Ports;
import notescaping.testing.Project;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.network.SocketServerConfigs;

/** Three Kafka nodes as processes. Every topic has three replicas, of which two must be in sync. */
public final class Brokers implements AutoCloseable {
    /** An admin call that has picked a paused broker stays with it for a minute. Ask again instead. */
    static final int ONE_TRY_SECONDS = 2;

    private static final int COUNT = 3;

    private final Path folder = Project.scratch("brokers");
    private final int[] ports =
            IntStream.generate(Ports::free).distinct().limit(2 * COUNT).toArray();
    private final Map<Integer, ChildProcess> running = new HashMap<>();

    public Brokers() throws Exception {
        String cluster = Uuid.randomUuid().toString();
        for (int node = 0; node < COUNT; node++) {
            String logs = folder.resolve("logs" + node).toString();
            Files.writeString(folder.resolve(node + ".properties"), config(node, logs));
            new Formatter()
                    .setNodeId(node)
                    .setClusterId(cluster)
                    .setControllerListenerName("CONTROLLER")
                    .setMetadataLogDirectory(logs)
                    .addDirectory(logs)
                    .run();
            start(node);
        }
    }

    /** Failures are detected sooner than by Kafka's defaults, so that more of them fit in a run. */
    private String config(int node, String logs) {
        String voters = IntStream.range(0, COUNT)
                .mapToObj(each -> each + "@127.0.0.1:" + ports[COUNT + each])
                .collect(joining(","));
        return """
                process.roles=broker,controller
                node.id=%d
                log.dirs=%s
                listeners=PLAINTEXT://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d
                controller.listener.names=CONTROLLER
                controller.quorum.voters=%s
                default.replication.factor=3
                min.insync.replicas=2
                offsets.topic.num.partitions=3
                transaction.state.log.num.partitions=3
                auto.create.topics.enable=false
                log.cleaner.dedupe.buffer.size=2097152
                broker.session.timeout.ms=4000
                broker.heartbeat.interval.ms=500
                replica.lag.time.max.ms=5000
                request.timeout.ms=5000
                replica.socket.timeout.ms=5000
                socket.connection.setup.timeout.ms=2000
                socket.connection.setup.timeout.max.ms=2000
                leader.imbalance.check.interval.seconds=10
                transaction.abort.timed.out.transaction.cleanup.interval.ms=500
                """.formatted(node, logs, ports[node], ports[COUNT + node], voters);
    }

    public String address() {
        return IntStream.range(0, COUNT)
                .mapToObj(node -> "127.0.0.1:" + ports[node])
                .collect(joining(","));
    }

    private void start(int node) throws IOException {
        running.put(
                node,
                ChildProcess.java(
                        folder,
                        Project.HOME.resolve("lib") + "/*",
                        Map.of(),
                        List.of(
                                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                                "kafka.Kafka",
                                folder.resolve(node + ".properties").toString())));
    }

    /** As kill -9, and a new start on the same files. */
    void crash(int node) throws IOException {
        running.get(node).close();
        start(node);
    }

    void signal(int node, String name) throws IOException, InterruptedException {
        running.get(node).signal(name);
    }

    /** Fills a paused broker's queue of connections. Connecting to it then hangs, as to a host that is gone. */
    void fillQueue(int node) throws IOException {
        for (int i = 0; i < 2 * SocketServerConfigs.SOCKET_LISTEN_BACKLOG_SIZE_DEFAULT; i++) {
            try (SocketChannel knock = SocketChannel.open()) {
                knock.configureBlocking(false);
                knock.connect(new InetSocketAddress(Ports.HOST, ports[node]));
            }
        }
    }

    public void signalAll(String name) throws IOException, InterruptedException {
        for (ChildProcess broker : running.values()) {
            broker.signal(name);
        }
    }

    /**
     * Makes one try, with a new admin client. A client remembers the controller and each partition's leader, and goes
     * on asking one that is paused.
     */
    static <T> T tryOnce(Map<String, Object> client, Function<Admin, Future<T>> request) throws Exception {
        Admin admin = Admin.create(client);
        try {
            return request.apply(admin).get(ONE_TRY_SECONDS, SECONDS);
        } finally {
            admin.close(Duration.ZERO);
        }
    }

    /** Until every replica of every topic is in sync. */
    public void awaitHealthy(Admin admin) {
        await().atMost(Duration.ofMinutes(3))
                .pollInterval(Duration.ofMillis(300))
                .ignoreExceptions()
                .until(() -> admin.describeCluster().nodes().get().size() == COUNT
                        && admin
                                .describeTopics(admin.listTopics(new ListTopicsOptions().listInternal(true))
                                        .names()
                                        .get())
                                .allTopicNames()
                                .get()
                                .values()
                                .stream()
                                .flatMap(topic -> topic.partitions().stream())
                                .allMatch(partition -> partition.isr().size() == COUNT));
    }

    @Override
    public void close() {
        running.values().forEach(ChildProcess::close);
    }
}
