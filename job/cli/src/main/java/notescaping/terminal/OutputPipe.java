package notescaping.terminal;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.file.Files;
import java.nio.file.Path;
import jdk.nio.Channels;

/** Tells without writing whether the reader of standard output has gone, as "| head -1" does. It works on Linux only. */
final class OutputPipe {
    private static final Path OUTPUT = Path.of("/proc/self/fd/1");

    private OutputPipe() {}

    /** The writing end of a pipe is reported as ready to read once it has no reader. */
    static boolean isClosed() {
        try {
            if (!Files.isSymbolicLink(OUTPUT)
                    || !Files.readSymbolicLink(OUTPUT).toString().startsWith("pipe:")) {
                return false;
            }
            // A descriptor of its own, so that standard output itself stays blocking.
            try (FileOutputStream pipe = new FileOutputStream(OUTPUT.toFile(), true);
                    SelectableChannel channel = Channels.readWriteSelectableChannel(pipe.getFD(), new LeaveOpen());
                    Selector selector = Selector.open()) {
                channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
                return selector.selectNow() > 0;
            }
        } catch (IOException cannotTell) {
            return false;
        }
    }

    /** The stream closes the descriptor. */
    private static final class LeaveOpen implements Channels.SelectableChannelCloser {
        @Override
        public void implCloseChannel(SelectableChannel channel) {}

        @Override
        public void implReleaseChannel(SelectableChannel channel) {}
    }
}
