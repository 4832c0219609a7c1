package dev.satchel.protocol.wire;

/** Asks for a new {@link TokenInfo}. */
public record TokenRequest(String name, TokenRole role) {
    public static final JsonCodec<TokenRequest> CODEC = new JsonCodec<>(
            (request, json) -> json.text("name", request.name).choice("role", request.role),
            json -> new TokenRequest(json.text("name"), json.choice("role", TokenRole.class)));
}
