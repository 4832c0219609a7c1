package dev.satchel.desktop.window.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.client.RemoteAddress;
import dev.satchel.desktop.text.PlainText;
import dev.satchel.desktop.window.ui.Texts;
import dev.satchel.protocol.Entry;
import dev.satchel.protocol.Receipt;
import dev.satchel.storage.disk.DurableFiles;
import dev.satchel.storage.disk.LocalProblems;
import java.io.IOException;
import java.io.Writer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.UUID;
import java.util.function.Consumer;

/** Writes a commit's files as {@code sha256sum} would, under comment lines that say which commit it was. */
final class DeliveryReceipt {
    private DeliveryReceipt() {}

    /** The file appears whole or not at all. */
    static void save(Path file, RemoteAddress remote, Receipt commit, Consumer<Consumer<Entry>> entries) {
        Path partial = file.resolveSibling("." + UUID.randomUUID() + ".part");
        try {
            try (Writer out = Files.newBufferedWriter(partial, UTF_8)) {
                out.write(comment("receipt.heading"));
                out.write(comment("receipt.remote", remote.toString()));
                out.write(comment("receipt.transaction", commit.transaction()));
                if (commit.revision() != null) {
                    out.write(comment("receipt.revision", commit.revision().toString()));
                }
                out.write(
                        comment("receipt.author", commit.author(), commit.time().toString()));
                out.write(comment("receipt.message", commit.message()));
                entries.accept(entry -> write(out, entry, file));
                out.flush();
            }
            try (FileChannel written = FileChannel.open(partial, StandardOpenOption.WRITE)) {
                written.force(true);
            }
            DurableFiles.rename(partial, file);
        } catch (IOException e) {
            throw LocalProblems.of(file, e);
        } finally {
            partial.toFile().delete();
        }
    }

    private static void write(Writer out, Entry entry, Path file) {
        try {
            out.write(line(entry));
        } catch (IOException e) {
            throw LocalProblems.of(file, e);
        }
    }

    private static String line(Entry entry) {
        if (entry.isFolder()) {
            return "";
        }
        // A lone dash would mean the standard input.
        String path = entry.path().toString().equals("-") ? "./-" : entry.path().toString();
        if (entry.sha256() == null) {
            return comment("receipt.unknown", path);
        }
        String escaped = path.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r");
        return (escaped.equals(path) ? "" : "\\") + entry.sha256() + "  " + escaped + "\n";
    }

    private static String comment(String key, Object... arguments) {
        return "# " + PlainText.of(Texts.get(key, arguments)) + "\n";
    }
}
