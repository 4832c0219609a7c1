package dev.satchel.protocol.wire;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A server's user.
 *
 * @param secret only in the reply that makes the token: a server keeps just its digest
 */
public record Token(
        String name, Role role, Instant created, @Nullable String secret) {
    public static final Codec<Token> CODEC = new Codec<>(
            (token, json) -> json.text("name", token.name)
                    .choice("role", token.role)
                    .number("created", token.created.toEpochMilli())
                    .text("secret", token.secret),
            json -> new Token(
                    json.text("name"),
                    json.choice("role", Role.class),
                    json.time("created"),
                    json.optionalText("secret")));

    public static final Codec<Page<Token>> PAGE = Page.codec(CODEC);

    @Override
    public String toString() {
        return name + " (" + role.text() + ")";
    }
}
