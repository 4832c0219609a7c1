package dev.satchel.client.journal;

import dev.satchel.client.RemoteAddress;
import jakarta.inject.Inject;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which server answers at each address. After an address is corrected, this tells whether the same server has
 * moved or the name now stands for another one.
 */
public record ServerIdentities(Journal journal) {
    @Inject
    public ServerIdentities {}

    public void setFormerAddress(RemoteAddress address, RemoteAddress former) {
        // If the former address never answered, keep the one before it.
        String earliest = column("former", former).orElse(former.toString());
        journal.write(() -> {
            store(former, column("server", former).orElse(null), null);
            store(address, column("server", address).orElse(null), earliest);
        });
    }

    /** Whether {@link #met} has nothing to add. */
    public boolean isSettled(RemoteAddress address) {
        return column("server", address).isPresent() && !hasFormerAddress(address);
    }

    /** The addresses that have replaced another, and whose server has not answered since. */
    public List<RemoteAddress> corrected() {
        return journal.call(sql -> sql.list(
                "SELECT address FROM server_identity WHERE former IS NOT NULL",
                row -> new RemoteAddress(URI.create(row.getString(1)))));
    }

    public boolean hasFormerAddress(RemoteAddress address) {
        return column("former", address).isPresent();
    }

    /**
     * Records the server at an address. Transactions delivered to the former address move to this one, unless a
     * different server is known to have answered there.
     */
    public void met(RemoteAddress address, String server) {
        journal.change(sql -> {
            column("former", address)
                    .filter(former -> column("server", new RemoteAddress(URI.create(former)))
                            .orElse(server)
                            .equals(server))
                    .ifPresent(former -> sql.update(
                            "UPDATE txn SET remote = ? WHERE state = 'committed' AND remote = ?",
                            address.toString(),
                            former));
            store(address, server, null);
        });
    }

    private Optional<String> column(String name, RemoteAddress address) {
        return journal.call(sql -> sql.first(
                "SELECT " + name + " FROM server_identity WHERE address = ? AND " + name + " IS NOT NULL",
                row -> row.getString(1),
                address.toString()));
    }

    private void store(RemoteAddress address, @Nullable String server, @Nullable String former) {
        journal.change(sql -> {
            sql.update("DELETE FROM server_identity WHERE address = ?", address.toString());
            sql.update("INSERT INTO server_identity VALUES (?, ?, ?)", address.toString(), server, former);
        });
    }
}
