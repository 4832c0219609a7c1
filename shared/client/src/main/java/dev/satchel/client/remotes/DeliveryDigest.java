package dev.satchel.client.remotes;

import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import dev.satchel.client.remote.UploadContent;
import dev.satchel.client.remote.UploadDelivery;
import dev.satchel.protocol.Change;
import java.util.TreeMap;

/** Tells one list of changes from another that has the same transaction id, as after a home folder was copied. */
public final class DeliveryDigest {
    private DeliveryDigest() {}

    /** Covers the message and each change. Content counts by its fingerprint, so none is read. */
    public static String of(UploadDelivery delivery) {
        Hasher hasher = Hashing.sha256().newHasher();
        add(hasher, delivery.message());
        for (Change<UploadContent> change : delivery.changes()) {
            add(hasher, change.kind().name(), change.path().toString(), detailOf(change));
            add(hasher, change.expected() == null ? "" : change.expected().text());
            hasher.putInt(change.metadata().values().size());
            new TreeMap<>(change.metadata().values()).forEach((key, value) -> add(hasher, key, value));
        }
        return hasher.hash().toString();
    }

    private static String detailOf(Change<UploadContent> change) {
        return switch (change.kind()) {
            case PUT, APPEND -> {
                UploadContent content = requireNonNull(change.content());
                yield content.size() + " " + content.fingerprint();
            }
            case MOVE -> String.valueOf(change.from());
            case DELETE -> change.recursive() ? "recursive" : "";
            case RESTORE, MAKE_FOLDER, SET_METADATA -> "";
        };
    }

    private static void add(Hasher hasher, String... texts) {
        for (String text : texts) {
            hasher.putInt(text.length()).putUnencodedChars(text);
        }
    }
}
