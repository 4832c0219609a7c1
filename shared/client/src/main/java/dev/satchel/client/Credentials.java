package dev.satchel.client;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a remote is signed in to with. {@code toString} shows none of it.
 *
 * @param secret a token, or the password of the user in the address
 * @param environment the variables of the process that gave the command, for remotes that read their own
 */
public record Credentials(@Nullable String secret, Map<String, String> environment) {
    public static final Credentials NONE = new Credentials(null, Map.of());

    public Credentials {
        environment = Map.copyOf(environment);
    }

    public static Credentials of(String secret) {
        return new Credentials(secret, Map.of());
    }

    @Override
    public String toString() {
        return "Credentials[hidden]";
    }
}
