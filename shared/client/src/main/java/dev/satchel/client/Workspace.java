package dev.satchel.client;

import dev.satchel.protocol.Receipt;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import dev.satchel.scope.Transactions;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One remote, with the transactions that are being gathered for it.
 *
 * <pre>{@code
 * try (Scope<Receipt> scope = workspace.transactions().begin("Site survey")) {
 *     workspace.changes("uploads").add(List.of(photos), folder);
 *     workspace.changes("labels").setMetadata(folder, Metadata.of("crew", "north"));
 *     scope.complete();
 * }
 * }</pre>
 *
 * Committing puts the transaction in the {@link Outbox}. To gather over days, {@link #open} one and {@linkplain
 * Transactions#resume resume} it for each gesture. A commit with nothing in it is refused.
 */
public interface Workspace {
    /** The name of the open transaction that is used when none is given. */
    String DEFAULT_NAME = "";

    /** Does no I/O. */
    RemoteAddress address();

    /** Does not touch the network. */
    Guarantee guarantee();

    /** Does not touch the network. */
    Set<Ability> abilities();

    /** Does no I/O. A transaction's description is its commit message. */
    Transactions<Step, Receipt> transactions();

    /** Changes that enlist in the ambient transaction under the key {@code component}. Does no I/O. */
    Changes changes(String component, Cancellation cancellation);

    default Changes changes(String component) {
        return changes(component, Cancellation.never());
    }

    /** Does no I/O. */
    Browser browser();

    /** Refused unless the remote is a Satchel server. Does no I/O. Like {@link Admin}, it may change in any release. */
    Admin admin();

    /** The open transaction of that name, opened now if there is none. A name has up to 200 characters. */
    TransactionId open(String name);

    Optional<TransactionId> findOpen(String name);

    /** The named open transactions, and the default one if it has been opened, oldest first. */
    List<TransactionInfo> openTransactions();

    /** What an open transaction would deliver, with the gestures that can be undone and redone. */
    Gathering gathering(TransactionId id);

    /** The paths that {@code changes} would delete or replace for good, as this remote keeps no old versions. */
    List<RemotePath> irreversible(List<GatheredChange> changes);

    /** Stores an open transaction's message. It is no gesture, so undo leaves it alone. */
    void setMessage(TransactionId id, String message);
}
