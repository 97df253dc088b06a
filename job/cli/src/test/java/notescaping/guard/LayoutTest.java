package notescaping.guard;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.conditions.ArchConditions;
import com.tngtech.archunit.library.GeneralCodingRules;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import notescaping.solver.Solver;
import notescaping.testing.Project;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The layout of docs/architecture.md. */
class LayoutTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("notescaping");

    /** From the top down. A package may use those on later lines, and neither those above nor those beside it. */
    private static final List<String> LAYERS = List.of(
            "cli",
            "cli.files cli.topics cli.letters cli.job",
            "cli.command",
            "terminal",
            "local remote route generate",
            "client.lookup",
            "client.audit client.replay client.status",
            "client",
            "file",
            "job",
            "job.source job.solve job.sink",
            "job.start job.upload",
            "job.connector options",
            "outcome",
            "kafka result",
            "record",
            "registry",
            "registry.decode",
            "registry.link",
            "Solver",
            "solver.document",
            "solver.read.fast",
            "solver.envelope solver.read.pasted",
            "solver.read.text solver.read.json solver.sweep",
            "solver.read",
            "solver",
            "solver.rules printable setup");

    /** Solver is a layer of its own above the readers, while the API's value types in its package are below them. */
    private static String layerOf(JavaClass type) {
        return type.isEquivalentTo(Solver.class)
                ? "Solver"
                : type.getPackageName().substring("notescaping.".length());
    }

    private static int depth(JavaClass type) {
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> List.of(LAYERS.get(layer).split(" ")).contains(layerOf(type)))
                .findFirst()
                .orElseThrow(() -> new AssertionError(layerOf(type) + " has no place in the layout"));
    }

    @Test
    void packagesPointOneWay() {
        classes()
                .should(ArchConditions.onlyHaveDependenciesWhere(DescribedPredicate.describe("they point down", use -> {
                    JavaClass user = use.getOriginClass();
                    JavaClass used = use.getTargetClass().getBaseComponentType();
                    return !used.getName().startsWith("notescaping.")
                            || layerOf(user).equals(layerOf(used))
                            || depth(user) < depth(used);
                })))
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "notescaping.solver.sweep, notescaping.solver.read..",
        "notescaping.job.., picocli..",
        "notescaping.client.., picocli..",
        "notescaping.client.., org.apache.flink..",
        "notescaping.client.., notescaping.job..",
        "notescaping.registry.decode, java.net.."
    })
    void aPackageKnowsNothingOf(String user, String used) {
        assertThat(namesUsed())
                .as("a package that nothing uses would make this pass")
                .anyMatch(name -> name.startsWith(used.replace("..", ".")));
        noClasses()
                .that()
                .resideInAPackage(user)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(used)
                .check(PRODUCT);
    }

    private static Stream<String> namesUsed() {
        return PRODUCT.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .map(use -> use.getTargetClass().getBaseComponentType().getName())
                .distinct();
    }

    /** The connector's types that the project uses, to check when upgrading it. Only those marked public are stable. */
    private static final Map<String, String> CONNECTOR_TYPES = Map.of(
            "sink.internal.FlinkKafkaInternalProducer", "internal: commits a transaction that another process began",
            "lineage.LineageUtil", "unmarked: names a topic for lineage listeners as the connector does",
            "lineage.DefaultKafkaDatasetFacet", "public: the facet that those listeners look for",
            "lineage.DefaultKafkaDatasetIdentifier", "public: the topic's name in it");

    @Test
    void exactlyTheListedTypesOfTheKafkaConnectorAreUsed() {
        String connector = "org.apache.flink.connector.kafka.";
        assertThat(namesUsed().filter(name -> name.startsWith(connector)))
                .map(name -> name.substring(connector.length()))
                .containsExactlyInAnyOrderElementsOf(CONNECTOR_TYPES.keySet());
    }

    /** The checklist for a new version of Kafka or Flink: the classes that use what is no public API of theirs. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            .*kafka.common.(requests|message|protocol|record)\\..* ; LeaderClient BoundedConsumer BatchReader ConsumedRecord TransactionRecovery TransactionOutcome Resender
            .*(BuiltInPartitioner|DefaultSslEngineFactory)         ; RetentionBoundary RegistrySettings
            .*(TaskMailbox|MailboxExecutorFactory)                 ; SolveOperator
            .*(TaskOperatorEventGateway|StreamGraphHasherV2)       ; CheckpointReport ParallelismOverrides
            """)
    void exactlyTheListedClassesUseInternals(String internals, String users) {
        assertThat(PRODUCT.stream()
                        .filter(type -> type.getDirectDependenciesFromSelf().stream()
                                .anyMatch(use -> use.getTargetClass().getName().matches(internals)))
                        .map(type -> type.getName().replaceAll(".*\\.|\\$.*", ""))
                        .distinct())
                .containsExactlyInAnyOrder(users.split(" "));
    }

    @Test
    void onlyTheTerminalTouchesTheStandardStreams() {
        noClasses()
                .that()
                .resideOutsideOfPackages("notescaping.terminal", "notescaping.job")
                .should(GeneralCodingRules.ACCESS_STANDARD_STREAMS)
                .check(PRODUCT);
    }

    @Test
    void eachPackageIsInOneModuleIsSmallAndSaysItsJob() throws IOException {
        Path modules = Project.ROOT.resolve("job");
        try (Stream<Path> files = Files.find(
                modules,
                12,
                (file, attributes) -> modules.relativize(file).toString().matches("\\w+/src/\\w+/java/.*\\.java"))) {
            List<Path> folders = files.map(file -> modules.relativize(file.getParent()))
                    .distinct()
                    .toList();

            // A test on real parts may sit in the package of the class that it drives.
            assertThat(folders.stream()
                            .filter(folder -> !folder.startsWith("it"))
                            .collect(groupingBy(
                                    folder -> folder.subpath(4, folder.getNameCount()),
                                    Collectors.mapping(folder -> folder.getName(0), toSet()))))
                    .isNotEmpty()
                    .allSatisfy((name, homes) ->
                            assertThat(homes).as("the modules of %s", name).hasSize(1));
            assertThat(folders)
                    .allSatisfy(folder -> assertThat(
                                    modules.resolve(folder).toFile().list((in, name) -> name.endsWith(".java")))
                            .as("the files of %s", folder)
                            .hasSizeLessThanOrEqualTo(20));
            assertThat(folders)
                    .filteredOn(folder -> folder.getName(2).endsWith("main"))
                    .isNotEmpty()
                    .allSatisfy(folder -> assertThat(modules.resolve(folder).resolve("package-info.java"))
                            .content()
                            .startsWith("/**")
                            .contains("@NullMarked"));
        }
    }
}
