package dev.satchel.protocol.wire;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A server's user.
 *
 * @param secret only in the reply that makes the token: a server keeps just its digest
 */
public record TokenInfo(
        String name,
        TokenRole role,
        Instant created,
        @Nullable String secret) {
    public static final JsonCodec<TokenInfo> CODEC = new JsonCodec<>(
            (token, json) -> json.text("name", token.name)
                    .choice("role", token.role)
                    .number("created", token.created.toEpochMilli())
                    .text("secret", token.secret),
            json -> new TokenInfo(
                    json.text("name"),
                    json.choice("role", TokenRole.class),
                    json.time("created"),
                    json.optionalText("secret")));

    public static final JsonCodec<ResultPage<TokenInfo>> PAGE = ResultPage.codec(CODEC);

    @Override
    public String toString() {
        return name + " (" + role.text() + ")";
    }
}
