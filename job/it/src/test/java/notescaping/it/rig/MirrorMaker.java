package notescaping.it.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import notescaping.testing.Project;

/** MirrorMaker 2 as a process. The profile "faults" fetches its jars. */
public final class MirrorMaker {
    private MirrorMaker() {}

    /** Copies committed records under their topics' own names, and translates the groups' offsets. */
    public static ChildProcess start(String source, String target) throws IOException {
        Path folder = Project.scratch("mirror-maker");
        Path config = Files.writeString(folder.resolve("mm2.properties"), """
                clusters=source,target
                source.bootstrap.servers=%s
                target.bootstrap.servers=%s
                source->target.enabled=true
                source.consumer.isolation.level=read_committed
                replication.policy.class=org.apache.kafka.connect.mirror.IdentityReplicationPolicy
                sync.group.offsets.enabled=true
                sync.group.offsets.interval.seconds=1
                emit.checkpoints.interval.seconds=1
                refresh.groups.interval.seconds=1
                emit.heartbeats.enabled=false
                sync.topic.acls.enabled=false
                plugin.discovery=service_load
                offset.flush.interval.ms=1000
                offset.storage.partitions=1
                status.storage.partitions=1
                replication.factor=1
                checkpoints.topic.replication.factor=1
                heartbeats.topic.replication.factor=1
                offset-syncs.topic.replication.factor=1
                offset.storage.replication.factor=1
                status.storage.replication.factor=1
                config.storage.replication.factor=1
                """.formatted(source, target));
        return ChildProcess.java(
                folder,
                Project.ROOT.resolve("job/it/target/kafka/connect-mirror-4.2.0") + "/*",
                Map.of(),
                List.of("org.apache.kafka.connect.mirror.MirrorMaker", config.toString()));
    }
}
