package dev.satchel.client;

import java.nio.file.Path;

/** The folder that holds one user's journal, settings and private copies. */
public record Home(Path folder) {
    public Home {
        folder = folder.toAbsolutePath().normalize();
    }
}
