package dev.satchel.desktop.window.ui;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javafx.application.HostServices;
import javafx.scene.input.Clipboard;
import javafx.scene.input.DataFormat;
import javafx.stage.DirectoryChooser;
import javafx.stage.FileChooser;
import javafx.stage.Stage;
import org.jspecify.annotations.Nullable;

/** The system's own choosers, clipboard and programs. */
public final class SystemHost implements DesktopHost {
    private final Stage owner;
    private final HostServices services;
    private @Nullable File lastFolder;

    public SystemHost(Stage owner, HostServices services) {
        this.owner = owner;
        this.services = services;
    }

    @Override
    public List<Path> chooseFiles(String title) {
        List<File> files = fileChooser(title).showOpenMultipleDialog(owner);
        return files == null
                ? List.of()
                : files.stream().flatMap(file -> chosen(file).stream()).toList();
    }

    @Override
    public Optional<Path> chooseFile(String title) {
        return chosen(fileChooser(title).showOpenDialog(owner));
    }

    @Override
    public Optional<Path> chooseFolder(String title) {
        DirectoryChooser chooser = new DirectoryChooser();
        chooser.setTitle(title);
        chooser.setInitialDirectory(startingFolder());
        return chosen(chooser.showDialog(owner));
    }

    @Override
    public Optional<Path> chooseNewFile(String title, String suggestedName) {
        FileChooser chooser = fileChooser(title);
        chooser.setInitialFileName(suggestedName);
        return chosen(chooser.showSaveDialog(owner));
    }

    @Override
    public void open(Path path) {
        services.showDocument(path.toUri().toString());
    }

    @Override
    public void copy(String text) {
        Clipboard.getSystemClipboard().setContent(Map.of(DataFormat.PLAIN_TEXT, text));
    }

    private FileChooser fileChooser(String title) {
        FileChooser chooser = new FileChooser();
        chooser.setTitle(title);
        chooser.setInitialDirectory(startingFolder());
        return chooser;
    }

    // A folder that has gone, with its card or stick, makes a chooser throw.
    private @Nullable File startingFolder() {
        return lastFolder != null && lastFolder.isDirectory() ? lastFolder : null;
    }

    private Optional<Path> chosen(@Nullable File file) {
        if (file == null) {
            return Optional.empty();
        }
        lastFolder = file.getParentFile();
        return Optional.of(file.toPath());
    }
}
