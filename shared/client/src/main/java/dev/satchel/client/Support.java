package dev.satchel.client;

import dev.satchel.scope.TransactionId;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What support staff need beyond the {@link Inspector}. Each call does I/O. */
public interface Support {
    /** The forms of an export. */
    enum Format {
        /** All that is known, with users' text exact. */
        JSON,
        /** A row a change, for a spreadsheet, which will take none of its text for a formula. */
        CSV;

        /** CSV for a name that ends in {@code .csv}, else JSON. */
        public static Format ofName(String fileName) {
            return fileName.toLowerCase(Locale.ROOT).endsWith(".csv") ? CSV : JSON;
        }
    }

    /** Checks this computer, and the way to one remote. What is wrong is a finding, not an exception. */
    List<Finding> examine(RemoteAddress remote, Cancellation cancellation);

    /** Measures the link to a remote, for up to a minute and with up to 300 MiB of traffic. It stores nothing there. */
    default List<Finding> measureSpeed(RemoteAddress remote, Cancellation cancellation) {
        return List.of();
    }

    /** Writes transactions of the journal or of a {@link Bundle} in UTF-8, and leaves {@code out} open. */
    void export(Inspector source, List<TransactionId> transactions, Format format, OutputStream out) throws IOException;

    /** Exports to a file, which is replaced only once the new one is whole. */
    void export(Inspector source, List<TransactionId> transactions, Format format, Path file);

    /**
     * Writes one zip of the findings, the transactions, the settings and the log, with no secret and no file's content.
     *
     * @param masked whether to replace the names of files, and all text that could hold one
     */
    void saveBundle(Path zip, List<Finding> findings, boolean masked, Cancellation cancellation);

    Bundle openBundle(Path zip);

    /** Writes all that the private copies hold under {@code folder}, in a folder for each transaction. They stay as they are. */
    SavedFiles rescue(Path folder, Cancellation cancellation);

    /** The private copies that the journal does not know, as after it was lost. They are never deleted. */
    List<Path> strayCopies();
}
