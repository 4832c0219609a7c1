package dev.satchel.client.journal;

import dev.satchel.client.RemoteAddress;
import dev.satchel.storage.sql.Sql;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The cache of each remote. */
@Singleton
public final class RemoteCaches {
    private final Journal journal;
    private final Clock clock;
    private final Map<RemoteAddress, RemoteCache> caches = new ConcurrentHashMap<>();

    @Inject
    RemoteCaches(Journal journal, Clock clock) {
        this.journal = journal;
        this.clock = clock;
    }

    /** Not to be called inside a write: if that were rolled back, the cache object would outlive the remote's row. */
    public RemoteCache of(RemoteAddress remote) {
        RemoteCache cache = caches.get(remote);
        if (cache != null) {
            return cache;
        }
        int number = journal.call(sql -> numberOf(sql, remote));
        return caches.computeIfAbsent(remote, same -> new RemoteCache(journal, clock, number));
    }

    /** Gives what is known of a remote to its new address, unless something has been heard from that one. */
    public void rename(RemoteAddress from, RemoteAddress to) {
        journal.change(sql -> {
            if (sql.number("SELECT COUNT(*) FROM remote WHERE address = ? AND heard IS NOT NULL", to.toString()) == 0) {
                int old = numberOf(sql, from);
                int unused = numberOf(sql, to);
                sql.update("UPDATE remote SET address = ? WHERE number = ?", to.toString(), old);
                sql.update("UPDATE remote SET address = ? WHERE number = ?", from.toString(), unused);
                caches.remove(from);
                caches.remove(to);
            }
        });
    }

    private static int numberOf(Sql sql, RemoteAddress remote) {
        Map<String, Integer> numbers = new HashMap<>();
        sql.list("SELECT address, number FROM remote", row -> Map.entry(row.getString(1), row.getInt(2)))
                .forEach(pair -> numbers.put(pair.getKey(), pair.getValue()));
        return numbers.computeIfAbsent(remote.toString(), address -> {
            sql.update("INSERT INTO remote (number, address) VALUES (?, ?)", numbers.size() + 1, address);
            return numbers.size() + 1;
        });
    }
}
