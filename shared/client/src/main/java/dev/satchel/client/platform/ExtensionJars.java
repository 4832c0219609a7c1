package dev.satchel.client.platform;

import dev.satchel.client.Home;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.disk.LocalProblems;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The jars in a home's {@code extensions} folder, as they were when a service was first asked for. */
@Singleton
public final class ExtensionJars implements AutoCloseable {
    private final Path folder;
    private @Nullable URLClassLoader loader;

    @Inject
    ExtensionJars(Home home) {
        this.folder = home.folder().resolve("extensions");
    }

    /** A new instance of each service of that type. Fails if any jar cannot be used, so that no rule is skipped. */
    public synchronized <T> List<T> load(Class<T> service) {
        try {
            if (loader == null) {
                URL[] jars = jars();
                if (jars.length == 0) {
                    return List.of();
                }
                loader = new URLClassLoader(jars, ExtensionJars.class.getClassLoader());
            }
            return ServiceLoader.load(service, loader).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();
        } catch (IOException | ServiceConfigurationError | LinkageError e) {
            throw ProblemCode.LOCAL_FILE
                    .exception("An extension cannot be loaded (%s).", e.getMessage())
                    .causedBy(e);
        }
    }

    /** What to tell the user when an extension fails. */
    public String remedy() {
        return "Replace its jar in " + folder + ", or take it out, and start Satchel again.";
    }

    @Override
    public synchronized void close() {
        try {
            if (loader != null) {
                loader.close();
            }
        } catch (IOException e) {
            throw LocalProblems.of(folder, e);
        }
    }

    private URL[] jars() throws IOException {
        if (!Files.exists(folder)) {
            return new URL[0];
        }
        List<URL> jars = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.filter(ExtensionJars::isJar).sorted().toList()) {
                // A class loader passes over a damaged jar in silence.
                try (JarFile readable = new JarFile(file.toFile())) {
                    jars.add(file.toUri().toURL());
                } catch (IOException e) {
                    throw new IOException(file.getFileName() + " is not a readable jar", e);
                }
            }
        }
        return jars.toArray(URL[]::new);
    }

    /** macOS leaves a hidden {@code ._name.jar} beside a file that it copies to another kind of disk. */
    private static boolean isJar(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.toLowerCase(Locale.ROOT).endsWith(".jar") && !name.startsWith(".");
    }
}
