package dev.satchel.server.access;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.wire.TokenRole;

/** The holder of a token. The name is the author of their revisions. */
public record TokenUser(String name, TokenRole role) {
    public void require(TokenRole needed) {
        if (!role.includes(needed)) {
            throw ProblemCode.FORBIDDEN.exception(
                    "The token of '%s' has the role %s, and this needs %s. Ask the server's operator for another.",
                    name, role.text(), needed.text());
        }
    }
}
