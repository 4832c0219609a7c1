package dev.satchel.desktop.window;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.desktop.window.ui.DesktopHost;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** A desktop whose choosers answer with what the test has lined up, and are cancelled when there is nothing. */
public final class ScriptedHost implements DesktopHost {
    private final Queue<List<Path>> choices = new ConcurrentLinkedQueue<>();
    private final List<Path> opened = new CopyOnWriteArrayList<>();
    private volatile String clipboard = "";

    public void willChoose(Path... paths) {
        choices.add(List.of(paths));
    }

    public List<Path> opened() {
        return opened;
    }

    public String clipboard() {
        return clipboard;
    }

    @Override
    public List<Path> chooseFiles(String title) {
        return requireNonNullElse(choices.poll(), List.of());
    }

    @Override
    public Optional<Path> chooseFile(String title) {
        return chooseFiles(title).stream().findFirst();
    }

    @Override
    public Optional<Path> chooseFolder(String title) {
        return chooseFile(title);
    }

    @Override
    public Optional<Path> chooseNewFile(String title, String suggestedName) {
        return chooseFile(title);
    }

    @Override
    public void open(Path path) {
        opened.add(path);
    }

    @Override
    public void copy(String text) {
        clipboard = text;
    }
}
