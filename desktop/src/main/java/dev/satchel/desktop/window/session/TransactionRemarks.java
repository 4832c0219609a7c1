package dev.satchel.desktop.window.session;

import dev.satchel.client.Inspector;
import dev.satchel.client.TransactionInfo;
import dev.satchel.protocol.Receipt;
import dev.satchel.scope.TransactionId;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Notes on the files that a transaction left out, renamed, swapped or saved.
 *
 * @param savedFolder where its undelivered files were saved, if Satchel held their only copies
 */
public record TransactionRemarks(
        List<String> sentences, @Nullable Path savedFolder) {
    public static final TransactionRemarks NONE = new TransactionRemarks(List.of(), null);

    /** Does I/O. */
    public static TransactionRemarks of(Inspector inspector, TransactionId id) {
        List<String> sentences = new ArrayList<>(inspector.remarks(id));
        TransactionInfo info = inspector.get(id);
        Receipt receipt = info.receipt();
        // A download tells in its receipt of what it skipped or renamed.
        if (info.kind() == TransactionInfo.Kind.DOWNLOAD
                && receipt != null
                && !receipt.message().equals(info.message())) {
            receipt.message().lines().forEach(sentences::add);
        }
        return new TransactionRemarks(sentences, inspector.savedFolder(id).orElse(null));
    }
}
