package notescaping.it.rig;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import notescaping.testing.Project;

/** Key stores made with keytool: a private CA, and certificates that it has signed. */
public final class Certificates {
    public static final String PASSWORD = "store-s3cret";

    private final Path folder = Project.scratch("certificates");

    public Certificates(String authority) throws Exception {
        keytool("-genkeypair -keyalg EC -alias ca -ext bc:c -keystore ca.p12 -dname CN=" + authority);
        keytool("-exportcert -alias ca -keystore ca.p12 -file ca.crt");
        keytool("-importcert -noprompt -alias ca -file ca.crt -keystore trust.p12");
    }

    public Path trustStore() {
        return folder.resolve("trust.p12");
    }

    public Path keyStore(String name) throws Exception {
        Files.copy(folder.resolve("ca.p12"), folder.resolve(name + ".p12"));
        keytool(
                "-genkeypair -keyalg RSA -keysize 2048 -signer ca -ext san=ip:127.0.0.1 -alias %1$s -dname CN=%1$s -keystore %1$s.p12"
                        .formatted(name));
        keytool("-delete -alias ca -keystore " + name + ".p12");
        return folder.resolve(name + ".p12");
    }

    private void keytool(String arguments) throws Exception {
        String command = System.getProperty("java.home") + "/bin/keytool -storepass " + PASSWORD + " " + arguments;
        new ChildProcess(folder, Map.of(), List.of(command.split(" "))).succeed();
    }
}
