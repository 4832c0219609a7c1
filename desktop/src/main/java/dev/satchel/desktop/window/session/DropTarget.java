package dev.satchel.desktop.window.session;

import dev.satchel.protocol.RemotePath;
import java.nio.file.Path;
import java.util.List;
import javafx.beans.binding.BooleanBinding;

/** Where files from the desktop go, whichever part of the window they were dropped on. */
public interface DropTarget {
    void add(List<Path> sources, RemotePath folder);

    /** Whether files are being looked for or copied. */
    BooleanBinding scanning();
}
