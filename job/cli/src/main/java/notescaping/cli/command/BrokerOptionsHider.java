package notescaping.cli.command;

import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Hides options from the help of {@code run} and {@code up}, which start their own Kafka and so reject them. */
public final class BrokerOptionsHider implements CommandLine.IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec command) {
        List<String> refused = command.name().equals("run")
                ? List.of("--bootstrap-servers", "--bounded", "--start-from")
                : List.of("--bootstrap-servers");
        for (String name : refused) {
            CommandLine.Model.OptionSpec option = command.findOption(name);
            command.remove(option).add(option.toBuilder().hidden(true).build());
        }
        return command;
    }
}
