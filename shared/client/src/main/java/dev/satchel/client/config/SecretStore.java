package dev.satchel.client.config;

import dev.satchel.client.RemoteAddress;
import java.util.Optional;

/** Keeps each remote's token or password between runs. Safe from any thread. */
interface SecretStore {
    Optional<String> find(RemoteAddress remote);

    /** Returns a sentence that says where the secret is now. */
    String save(RemoteAddress remote, String secret);

    void forget(RemoteAddress remote);
}
