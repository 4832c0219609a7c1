package dev.satchel.client.journal;

import dev.satchel.client.RemoteAddress;
import jakarta.inject.Inject;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells a server that has moved from another server that a name has been pointed at. */
public record ServerIdentities(Journal journal) {
    @Inject
    public ServerIdentities {}

    public void setFormerAddress(RemoteAddress address, RemoteAddress former) {
        // An address that never answered was only a step on the way.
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

    /** Those that have a former address. */
    public List<RemoteAddress> corrected() {
        return journal.call(sql -> sql.list(
                "SELECT address FROM server_identity WHERE former IS NOT NULL",
                row -> new RemoteAddress(URI.create(row.getString(1)))));
    }

    public boolean hasFormerAddress(RemoteAddress address) {
        return column("former", address).isPresent();
    }

    /** Notes who answers. Unless it is known to be another than at its former address, it answers for the commits made there. */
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
