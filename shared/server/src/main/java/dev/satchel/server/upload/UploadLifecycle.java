package dev.satchel.server.upload;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.wire.ResultPage;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.protocol.wire.UploadInfo;
import dev.satchel.protocol.wire.WireApi;
import dev.satchel.server.access.TokenUser;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogTables;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.storage.settings.Settings;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Begins, locks, aborts and lists uploads. All their state is in the catalog, so any server can take any request. */
public final class UploadLifecycle {
    // An upload's time is renewed only this often, or every request would cost a write to disk.
    private static final Duration TOUCH_INTERVAL = Duration.ofSeconds(10);

    private final Catalog catalog;
    private final Clock clock;
    private final int mostOpen;
    private final long mostBytes;

    public UploadLifecycle(Catalog catalog, Clock clock, Settings settings) {
        this.catalog = catalog;
        this.clock = clock;
        this.mostOpen = settings.get(ServerSettings.OPEN_UPLOADS);
        this.mostBytes = settings.get(ServerSettings.UPLOAD_SIZE);
    }

    /** Begins an upload if it is new, and says how it stands. */
    public UploadInfo begin(TokenUser user, String id) {
        return catalog.read(tables -> current(tables, user, id))
                .orElseGet(() -> catalog.write(tables -> touch(tables, user, id, 0)));
    }

    /** The upload, unless it must first be begun or touched. */
    Optional<UploadInfo> current(CatalogTables tables, TokenUser user, String id) {
        Instant lately = clock.instant().minus(TOUCH_INTERVAL);
        return tables.uploads()
                .find(checked(id))
                .map(upload -> owned(upload, user))
                .filter(upload -> upload.state() != UploadInfo.State.OPEN
                        || upload.touched().isAfter(lately));
    }

    /** Begins an upload if it is new, counts bytes to it, and locks it. Refuses one that has ended. */
    public UploadInfo lockOpen(CatalogTables tables, TokenUser user, String id, long moreBytes) {
        UploadInfo upload = requireOpen(touch(tables, user, id, moreBytes));
        if (moreBytes > 0 && upload.bytes() > mostBytes) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The transaction is past this server's limit of %,d bytes of new content. Send it in parts.",
                    mostBytes);
        }
        return upload;
    }

    public UploadInfo outcome(TokenUser user, String id) {
        UploadInfo upload = catalog.read(tables -> tables.uploads().find(checked(id)))
                .orElseThrow(() -> ProblemCode.NOT_FOUND.exception("The server knows of no transaction %s.", id));
        return user.role() == TokenRole.ADMIN ? upload : owned(upload, user);
    }

    /** Makes sure that a transaction is never committed, unless it has been. It need not have begun. */
    public UploadInfo abort(TokenUser user, String id) {
        return catalog.write(tables -> {
            UploadInfo upload =
                    tables.uploads().touch(checked(id), clock.instant(), 0).orElseGet(() -> add(tables, user, id, 0));
            if (user.role() != TokenRole.ADMIN) {
                owned(upload, user);
            }
            if (upload.state() == UploadInfo.State.OPEN) {
                tables.uploads().finish(id, null);
            }
            return tables.uploads().find(id).orElseThrow();
        });
    }

    /** Drops an upload that no client can come back to, and leaves no record of it. */
    public void forget(String id) {
        catalog.write(tables -> tables.uploads().forget(id, Catalog.END_OF_TIME));
    }

    /** Everyone's unfinished uploads, by id. */
    public ResultPage<UploadInfo> listOpen(String after) {
        return catalog.read(tables -> {
            List<UploadInfo> open = tables.uploads().open(after, WireApi.MAX_ITEMS);
            String next = open.size() < WireApi.MAX_ITEMS
                    ? null
                    : open.get(open.size() - 1).transaction();
            return new ResultPage<>(tables.revisions().head(), open, next);
        });
    }

    /** Locks an upload in any state, beginning it if it is new. */
    public UploadInfo touch(CatalogTables tables, TokenUser user, String id, long moreBytes) {
        Optional<UploadInfo> known = tables.uploads().touch(checked(id), clock.instant(), moreBytes);
        if (known.isPresent()) {
            return owned(known.get(), user);
        }
        if (tables.uploads().countOpen(user.name()) >= mostOpen) {
            throw ProblemCode.FORBIDDEN.exception(
                    "'%s' is at this server's limit of %,d unfinished uploads. Finish some, or roll them back.",
                    user.name(), mostOpen);
        }
        return add(tables, user, id, moreBytes);
    }

    public static UploadInfo requireOpen(UploadInfo upload) {
        return switch (upload.state()) {
            case OPEN -> upload;
            case COMMITTED ->
                throw ProblemCode.WRONG_STATE.exception(
                        "Transaction %s is committed already. Ask for its receipt.", upload.transaction());
            case ABORTED ->
                throw ProblemCode.ABORTED.exception(
                        "Transaction %s was aborted on the server. Send its changes as a new one.",
                        upload.transaction());
        };
    }

    static String checked(String id) {
        if (!WireApi.isId(id)) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "'%.80s' is not an id. Use up to 64 letters, digits, dots, dashes and underscores.", id);
        }
        return id;
    }

    private UploadInfo add(CatalogTables tables, TokenUser user, String id, long bytes) {
        Instant now = Instant.ofEpochMilli(clock.millis());
        UploadInfo upload = new UploadInfo(id, user.name(), UploadInfo.State.OPEN, now, now, bytes, null);
        tables.uploads().add(upload);
        return upload;
    }

    private static UploadInfo owned(UploadInfo upload, TokenUser user) {
        if (!upload.owner().equals(user.name())) {
            throw ProblemCode.FORBIDDEN.exception(
                    "Transaction %s belongs to another user. Use the token that began it.", upload.transaction());
        }
        return upload;
    }
}
