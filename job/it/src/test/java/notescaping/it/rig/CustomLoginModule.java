package notescaping.it.rig;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.kafka.common.security.plain.PlainLoginModule;

/** A login module that is in none of the product's jars, as those of cloud providers are not. */
public final class CustomLoginModule extends PlainLoginModule {
    public static final String CONFIG = "notescaping.it.rig.CustomLoginModule required username=\"job\" password=\""
            + SecuredKafka.PASSWORD + "\";";

    public static Path jarIn(Path folder) throws IOException {
        String entry = CustomLoginModule.class.getName().replace('.', '/') + ".class";
        Path jar = folder.resolve("login.jar");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar));
                InputStream in = CustomLoginModule.class.getResourceAsStream("/" + entry)) {
            out.putNextEntry(new ZipEntry(entry));
            in.transferTo(out);
        }
        return jar;
    }
}
