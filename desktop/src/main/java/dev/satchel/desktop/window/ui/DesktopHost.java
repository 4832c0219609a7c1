package dev.satchel.desktop.window.ui;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What the window asks of the desktop around it. Call it on the UI thread; a chooser returns when it closes. */
public interface DesktopHost {
    List<Path> chooseFiles(String title);

    Optional<Path> chooseFile(String title);

    Optional<Path> chooseFolder(String title);

    Optional<Path> chooseNewFile(String title, String suggestedName);

    /** Opens a file or folder with the program that the system has for it. */
    void open(Path path);

    void copy(String text);
}
