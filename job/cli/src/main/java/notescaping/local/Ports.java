package notescaping.local;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import notescaping.setup.SetupException;

/** Finds free ports on the loopback interface. */
public final class Ports {
    public static final String HOST = "127.0.0.1";

    /** Below the ports that the system gives to outgoing connections, one of which could take ours before its server starts. */
    private static final int FIRST = 12_000;

    private static final int COUNT = 20_000;
    private static final AtomicInteger NEXT =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(COUNT));

    private Ports() {}

    public static int free() {
        for (int tries = 0; tries < COUNT; tries++) {
            int port = FIRST + NEXT.getAndIncrement() % COUNT;
            if (isFree(port)) {
                return port;
            }
        }
        throw new SetupException("no port is free on " + HOST);
    }

    /** Returns the port if it is free, or any free port for 0. Otherwise throws, naming the option. */
    public static int claim(int port, String option) {
        if (port < 0 || port > 0xFFFF) {
            throw new SetupException(option + " is " + port + ", but must be from 0 to 65535");
        }
        if (port != 0 && !isFree(port)) {
            throw new SetupException(
                    "port " + port + " is in use, or not allowed; free it, or pick another with " + option);
        }
        return port == 0 ? free() : port;
    }

    private static boolean isFree(int port) {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
            return socket.isBound();
        } catch (IOException e) {
            return false;
        }
    }
}
