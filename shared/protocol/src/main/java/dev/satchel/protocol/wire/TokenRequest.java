package dev.satchel.protocol.wire;

/** Asks for a new {@link Token}. */
public record TokenRequest(String name, Role role) {
    public static final Codec<TokenRequest> CODEC = new Codec<>(
            (request, json) -> json.text("name", request.name).choice("role", request.role),
            json -> new TokenRequest(json.text("name"), json.choice("role", Role.class)));
}
