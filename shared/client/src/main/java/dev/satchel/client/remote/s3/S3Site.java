package dev.satchel.client.remote.s3;

import dev.satchel.client.Cancellation;
import dev.satchel.client.http.Http;
import dev.satchel.client.remote.plain.Site;
import dev.satchel.client.remote.plain.Store;
import dev.satchel.protocol.s3.S3Address;
import dev.satchel.storage.settings.Settings;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import software.amazon.awssdk.core.traits.Trait;

/** A prefix in a bucket. */
final class S3Site implements Site {
    private final Http http;
    private final Settings settings;
    private final S3Address address;
    private final Supplier<Account> account;
    private final Map<Account, Connection> connections = new ConcurrentHashMap<>();

    S3Site(Http http, Settings settings, S3Address address, Supplier<Account> account) {
        this.http = http;
        this.settings = settings;
        this.address = address;
        this.account = account;
    }

    @Override
    public Traits traits() {
        int requests = settings.get(S3Settings.REQUESTS);
        return new Traits(requests, requests, Set.of(Trait.LABELS, Trait.RESUMES_WITHIN_FILE));
    }

    @Override
    public Store visit(Cancellation cancellation) {
        Connection connection = connections.computeIfAbsent(account.get(), keys -> new Connection(http, address, keys));
        return new BucketStore(new Bucket(connection, address, settings, cancellation, null));
    }

    @Override
    public void close() {
        connections.values().forEach(Connection::close);
        connections.clear();
    }
}
