package dev.satchel.desktop.window;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.inject.Guice;
import com.google.inject.Injector;
import dev.satchel.client.Satchel;
import dev.satchel.desktop.DesktopModule;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The client and the server that all tests of view models share, as booting their databases is what takes time. */
record SharedEnds(Path root, Injector program, TestServer server) implements AutoCloseable {
    static SharedEnds of(ExtensionContext context) {
        return context.getRoot()
                .getStore(ExtensionContext.Namespace.GLOBAL)
                .getOrComputeIfAbsent(SharedEnds.class, key -> start(), SharedEnds.class);
    }

    private static SharedEnds start() {
        Path root = temporaryFolder();
        FileTree.at(root.resolve("home")).file(SettingsFile.NAME, "secrets.keychain = off\n");
        return new SharedEnds(
                root,
                Guice.createInjector(new DesktopModule(root.resolve("home"))),
                TestServer.startIn(root.resolve("server")));
    }

    private static Path temporaryFolder() {
        try {
            return Files.createTempDirectory("satchel-models");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        program.getInstance(Satchel.class).close();
        server.close();
        MoreFiles.deleteRecursively(root, RecursiveDeleteOption.ALLOW_INSECURE);
    }
}
