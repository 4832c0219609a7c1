package dev.satchel.client.journal;

import com.google.common.base.Ascii;
import dev.satchel.client.Decision;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Limits;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.SatchelException;
import dev.satchel.scope.TransactionId;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A row for each transaction. Only {@code TransactionStateMachine} may set its state. */
@Singleton
public record TransactionTable(Journal journal, Clock clock) {
    private static final String SELECT = """
            SELECT id, kind, remote, name, state, message, created, updated, changes, bytes, bytes_sent, problem, receipt,
              private_copy, detached, reach, edition, on_conflict, delivery_id, custody, place FROM txn
            """;

    @Inject
    public TransactionTable {}

    /** Adds an open transaction. */
    public void insert(TransactionId id, TransactionInfo.Kind kind, RemoteAddress remote, String message) {
        long now = clock.millis();
        journal.change(sql -> sql.update(
                "INSERT INTO txn (id, kind, remote, message, created, updated) VALUES (?, ?, ?, ?, ?, ?)",
                id.text(),
                kind.name(),
                remote.toString(),
                checked(message),
                now,
                now));
    }

    public Optional<TransactionRow> find(TransactionId id) {
        return journal.call(sql -> sql.first(SELECT + "WHERE id = ?", TransactionTable::read, id.text()));
    }

    public TransactionRow get(TransactionId id) {
        return find(id).orElseThrow(() -> noSuchTransaction(id.text()));
    }

    public TransactionId idBeginningWith(String prefix) {
        List<String> ids = journal.call(sql -> sql.page(
                "SELECT id FROM txn WHERE id >= ? AND id < ?",
                2,
                row -> row.getString(1),
                prefix,
                prefix + Character.MAX_VALUE));
        if (ids.isEmpty() || prefix.isBlank()) {
            throw noSuchTransaction(prefix);
        }
        if (ids.size() > 1) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "Several transactions begin with '%s'. Give more of the id.", prefix);
        }
        return new TransactionId(ids.get(0));
    }

    /** The open ones, oldest first, then the queue. */
    public List<TransactionRow> unfinished() {
        return journal.call(
                sql -> sql.list(SELECT + "WHERE finished = FALSE ORDER BY place, created", TransactionTable::read));
    }

    /** Oldest first. */
    public List<TransactionRow> inState(TransactionState state) {
        return journal.call(
                sql -> sql.list(SELECT + "WHERE state = ? ORDER BY created", TransactionTable::read, state.text()));
    }

    /**
     * The uploads to a remote that are queued and not yet delivered, in the order of their commits. Those that a later
     * one supersedes are left out, so a path that is committed again and again costs no more each time.
     */
    public List<TransactionRow> queuedUploads(RemoteAddress remote) {
        return journal.call(sql -> sql.list(SELECT + """
                        --DERBY-PROPERTIES index = txn_superseded
                        WHERE superseded_by = '' AND finished = FALSE AND state <> 'open' AND kind = 'UPLOAD' AND remote = ?
                        ORDER BY turn""", TransactionTable::read, remote.toString()));
    }

    /** As {@link #queuedUploads}, with none left out. */
    public List<TransactionRow> allQueuedUploads(RemoteAddress remote) {
        return journal.call(sql -> sql.list(
                SELECT + "WHERE finished = FALSE AND state <> 'open' AND kind = 'UPLOAD' AND remote = ? ORDER BY turn",
                TransactionTable::read,
                remote.toString()));
    }

    /**
     * The uploads that were delivered to a remote, newest first: all, or those not
     * {@linkplain #setConfirmed confirmed}.
     */
    public List<TransactionRow> deliveredUploads(RemoteAddress remote, boolean all) {
        return journal.call(sql -> sql.list(
                SELECT
                        + "WHERE state = 'committed' AND confirmed <= ? AND kind = 'UPLOAD' AND remote = ? ORDER BY updated DESC, turn DESC",
                TransactionTable::read,
                all,
                remote.toString()));
    }

    /** The remotes to which an upload has been delivered. */
    public List<RemoteAddress> remotesDeliveredTo() {
        return journal.call(sql -> sql.list(
                "SELECT DISTINCT remote FROM txn WHERE state = 'committed' AND confirmed = FALSE AND kind = 'UPLOAD'",
                row -> new RemoteAddress(URI.create(row.getString(1)))));
    }

    /** The finished transactions whose private copies are in this state. */
    public List<TransactionRow> finishedWith(CustodyState custody) {
        return journal.call(sql ->
                sql.list(SELECT + "WHERE custody = ? AND finished = TRUE", TransactionTable::read, custody.name()));
    }

    public List<TransactionRow> newest(int limit) {
        return journal.call(sql -> sql.page(SELECT + "ORDER BY created DESC", limit, TransactionTable::read));
    }

    /** The rolled-back transactions that may have left something on their remotes. */
    public List<TransactionRow> untidy() {
        return journal.call(
                sql -> sql.list(SELECT + "WHERE state = 'rolled-back' AND reach <> 'NONE'", TransactionTable::read));
    }

    public void setState(TransactionId id, TransactionState state, @Nullable Problem problem) {
        set(
                id,
                "state = ?, finished = ?, problem = ?, updated = ?",
                state.text(),
                state.isFinished(),
                RemoteFormat.toColumn(problem, RemoteFormat::writeProblem),
                clock.millis());
    }

    /**
     * Puts it at the end of the queue. Its {@code turn} is the order of commits and never changes; its {@code place}
     * can be reordered.
     */
    public void joinQueue(TransactionId id) {
        journal.change(sql -> {
            long last = sql.number("SELECT MAX(turn) FROM txn") + 1;
            set(id, "turn = ?, place = ?", last, last);
        });
    }

    public void setOrder(List<TransactionId> queue) {
        journal.write(() -> {
            for (int i = 0; i < queue.size(); i++) {
                set(queue.get(i), "place = ?", i + 1);
            }
        });
    }

    public void setName(TransactionId id, String name) {
        set(id, "name = ?", name);
    }

    public void setDetached(TransactionId id) {
        set(id, "detached = ?", true);
    }

    public void setMessage(TransactionId id, String message) {
        set(id, "message = ?", checked(message));
    }

    public void setTotals(TransactionId id, int changes, long bytes) {
        set(id, "changes = ?, bytes = ?", changes, bytes);
    }

    public void setBytesSent(TransactionId id, long bytes) {
        set(id, "bytes_sent = ?", bytes);
    }

    public void setReceipt(TransactionId id, Receipt receipt) {
        set(
                id,
                "receipt = ?, bytes_sent = bytes, private_copy = 'NONE'",
                RemoteFormat.toColumn(receipt, RemoteFormat::writeReceipt));
    }

    public void setPrivateCopy(TransactionId id, TransactionInfo.PrivateCopy copy) {
        set(id, "private_copy = ?", copy.name());
    }

    public void setExposure(TransactionId id, RemoteExposure exposure) {
        set(id, "reach = ?", exposure.name());
    }

    public void setOnConflict(TransactionId id, @Nullable Decision decision) {
        set(id, "on_conflict = ?", decision == null ? null : decision.name());
    }

    public void setRemote(TransactionId id, RemoteAddress remote) {
        set(id, "remote = ?", remote.toString());
    }

    /** Gives it an id for its remote that nothing has used. */
    public void newDeliveryId(TransactionId id) {
        set(
                id,
                "delivery_id = ?",
                Ascii.truncate(id.text(), 48, "") + "."
                        + TransactionId.random().text().substring(0, 8));
    }

    public void setCustody(TransactionId id, CustodyState custody) {
        set(id, "custody = ?", custody.name());
    }

    /** Marks that its server still had it after a later delivery, so that only the later one need be checked again. */
    public void setConfirmed(TransactionId id, boolean confirmed) {
        journal.change(sql -> sql.update(
                "UPDATE txn SET confirmed = ? WHERE id = ? AND confirmed <> ?", confirmed, id.text(), confirmed));
    }

    /** Takes back all that {@link #setReceipt} and a delivery have set. */
    public void clearReceipt(TransactionId id) {
        set(
                id,
                "receipt = NULL, bytes_sent = 0, confirmed = FALSE, reach = 'NONE', on_conflict = NULL, superseded_by = ''");
    }

    public void supersede(TransactionId earlier, TransactionId by) {
        set(earlier, "superseded_by = ?", by.text());
    }

    /** Ends its superseding of earlier uploads, as it has been edited, rolled back or given another remote. */
    public void stopSuperseding(TransactionId id) {
        journal.change(sql -> sql.update("UPDATE txn SET superseded_by = '' WHERE superseded_by = ?", id.text()));
    }

    /** Marks that no later upload supersedes it. */
    public void unsupersede(TransactionId id) {
        set(id, "superseded_by = ''");
    }

    public void nextEdition(TransactionId id) {
        set(id, "edition = edition + 1");
    }

    private void set(TransactionId id, String assignments, @Nullable Object... values) {
        @Nullable Object[] bound = Arrays.copyOf(values, values.length + 1);
        bound[values.length] = id.text();
        journal.change(sql -> sql.update("UPDATE txn SET " + assignments + " WHERE id = ?", bound));
    }

    private static String checked(String message) {
        if (message.length() > Limits.MESSAGE_CHARACTERS) {
            throw ProblemCode.LIMIT_EXCEEDED.exception(
                    "The message is past the limit of %,d characters. Shorten it.", Limits.MESSAGE_CHARACTERS);
        }
        return message;
    }

    private static SatchelException noSuchTransaction(String id) {
        return ProblemCode.NOT_FOUND.exception("There is no transaction '%.80s'. Take its id from the status.", id);
    }

    private static TransactionRow read(ResultSet row) throws SQLException {
        TransactionInfo info = new TransactionInfo(
                new TransactionId(row.getString("id")),
                TransactionInfo.Kind.valueOf(row.getString("kind")),
                new RemoteAddress(URI.create(row.getString("remote"))),
                row.getString("name"),
                TransactionState.fromText(row.getString("state")),
                row.getString("message"),
                Instant.ofEpochMilli(row.getLong("created")),
                Instant.ofEpochMilli(row.getLong("updated")),
                row.getInt("changes"),
                row.getLong("bytes"),
                row.getLong("bytes_sent"),
                RemoteFormat.fromColumn(row.getBytes("problem"), RemoteFormat::readProblem),
                RemoteFormat.fromColumn(row.getBytes("receipt"), RemoteFormat::readReceipt),
                TransactionInfo.PrivateCopy.valueOf(row.getString("private_copy")));
        String onConflict = row.getString("on_conflict");
        String deliveryId = row.getString("delivery_id");
        return new TransactionRow(
                info,
                row.getBoolean("detached"),
                RemoteExposure.valueOf(row.getString("reach")),
                row.getInt("edition"),
                onConflict == null ? null : Decision.valueOf(onConflict),
                deliveryId == null ? info.id() : new TransactionId(deliveryId),
                CustodyState.valueOf(row.getString("custody")));
    }
}
