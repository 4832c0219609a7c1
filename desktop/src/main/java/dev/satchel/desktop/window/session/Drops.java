package dev.satchel.desktop.window.session;

import dev.satchel.protocol.RemotePath;
import java.nio.file.Path;
import java.util.List;

/** Where files from the desktop go, whichever part of the window they were dropped on. */
public interface Drops {
    void add(List<Path> sources, RemotePath folder);
}
