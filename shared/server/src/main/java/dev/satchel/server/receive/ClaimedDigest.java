package dev.satchel.server.receive;

import static java.util.Objects.requireNonNullElse;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The SHA-256 that a sender gives for content, in a header of RFC 9530. Other algorithms are passed over. */
final class ClaimedDigest {
    private static final Pattern MEMBER = Pattern.compile("(?i)(?:^|,)\\s*+sha-256=([^,;\\s]*)");
    private static final Pattern VALUE = Pattern.compile(":([A-Za-z0-9+/]{43})=?:");

    private ClaimedDigest() {}

    static Optional<Sha256> parse(@Nullable String header) {
        Matcher member = MEMBER.matcher(requireNonNullElse(header, ""));
        if (!member.find()) {
            return Optional.empty();
        }
        Matcher value = VALUE.matcher(member.group(1));
        if (!value.matches()) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "The digest header is not well formed. Write it as sha-256=:BASE64:.");
        }
        return Optional.of(Sha256.fromBytes(Base64.getDecoder().decode(value.group(1))));
    }
}
