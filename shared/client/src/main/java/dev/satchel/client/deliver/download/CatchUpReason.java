package dev.satchel.client.deliver.download;

import static java.util.Objects.requireNonNull;

import dev.satchel.client.platform.disk.CommitManifest;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.Revision;
import dev.satchel.protocol.wire.JsonCodec;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Why a step of following goes straight to the newest revision, by comparing it with all that the folder was given.
 *
 * @param account for the user: what is passed over, and why
 * @param keepIn where in the folder the files go that it would replace or delete; null if they may be lost
 */
record CatchUpReason(String account, @Nullable RemotePath keepIn) {
    static final JsonCodec<CatchUpReason> CODEC = new JsonCodec<>(
            (catchUp, json) -> json.text("account", catchUp.account()).text("keepIn", catchUp.keepIn()),
            json -> new CatchUpReason(json.text("account"), json.has("keepIn") ? json.path("keepIn") : null));

    private static final DateTimeFormatter FOLDER_NAME =
            DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC);

    /** @param first the first revision that the folder has not had */
    static CatchUpReason past(String obstacle, Revision first, Receipt newest) {
        long last = requireNonNull(newest.revision()).number() - 1;
        String passed = last < first.number()
                ? "Compared the whole folder."
                : last == first.number()
                        ? "Passed over revision " + first + "."
                        : "Passed over revisions " + first + " to " + last + ".";
        return new CatchUpReason(passed + " " + obstacle, null);
    }

    /** The remote has lost commits, so the folder may hold the last copy of their files. */
    static CatchUpReason fromLost(Receipt held) {
        return new CatchUpReason(
                "The remote no longer has the commit that this folder was at as revision " + held.revision()
                        + ", as after a restore from a backup.",
                CommitManifest.HOME.child("kept").child(FOLDER_NAME.format(Instant.now())));
    }
}
