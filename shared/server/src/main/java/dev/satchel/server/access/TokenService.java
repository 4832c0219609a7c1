package dev.satchel.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.CatalogTables;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.text.Normalizer;
import java.time.Clock;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Makes, checks and revokes tokens. Secrets are long and random, so a plain SHA-256 is all that is stored. */
public final class TokenService {
    private static final TokenUser ADMIN = new TokenUser("admin", TokenRole.ADMIN);
    private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{M}\\p{N}._@+' -]*(?<! )");
    private static final int NAME_CHARACTERS = 64;
    private static final int SECRET_BYTES = 32;

    private final Catalog catalog;
    private final Clock clock;
    private final @Nullable Sha256 configured;

    /** The {@code adminSecret}, if any, is never stored: it holds only while this server runs with it. */
    public TokenService(Catalog catalog, Clock clock, @Nullable String adminSecret) {
        this.catalog = catalog;
        this.clock = clock;
        this.configured = adminSecret == null ? null : digestOf(adminSecret);
    }

    /** Asks the catalog each time, so a revocation holds at once on every server. */
    public Optional<TokenUser> authenticate(String secret) {
        Sha256 digest = digestOf(secret);
        if (configured != null && MessageDigest.isEqual(configured.toBytes(), digest.toBytes())) {
            return Optional.of(ADMIN);
        }
        return catalog.read(tables -> tables.tokens().find(digest))
                .map(token -> new TokenUser(token.name(), token.role()));
    }

    /** Makes an admin token if there would be none, and returns its secret. */
    public Optional<String> ensureAdmin() {
        if (configured != null) {
            return Optional.empty();
        }
        return catalog.write(tables -> {
            tables.revisions().lock();
            if (hasAdmin(tables)) {
                return Optional.empty();
            }
            return Optional.ofNullable(
                    insert(tables, ADMIN.name(), TokenRole.ADMIN).secret());
        });
    }

    public TokenInfo add(String typedName, TokenRole role) {
        String name = Normalizer.normalize(typedName, Normalizer.Form.NFC);
        if (name.length() > NAME_CHARACTERS || !NAME.matcher(name).matches()) {
            throw ProblemCode.INVALID_REQUEST.exception(
                    "'%.80s' cannot name a token. Use up to 64 letters, digits, spaces and . _ - + ' @.", name);
        }
        // The name owns uploads and signs revisions, so no lesser user may pass for the configured admin.
        if (name.equals(ADMIN.name()) && role != TokenRole.ADMIN) {
            throw ProblemCode.INVALID_REQUEST.exception("The name 'admin' is for an admin token. Choose another.");
        }
        return catalog.write(tables -> insert(tables, name, role));
    }

    public void revoke(String typedName) {
        String name = Normalizer.normalize(typedName, Normalizer.Form.NFC);
        catalog.update(tables -> {
            tables.revisions().lock();
            if (!exists(tables, name)) {
                throw ProblemCode.NOT_FOUND.exception("There is no token called '%.80s'. See 'token list'.", name);
            }
            tables.tokens().delete(name);
            if (configured == null && !hasAdmin(tables)) {
                throw ProblemCode.WRONG_STATE.exception("'%s' is the last admin token. Add another first.", name);
            }
        });
    }

    public List<TokenInfo> list() {
        return catalog.read(tables -> tables.tokens().all());
    }

    private TokenInfo insert(CatalogTables tables, String name, TokenRole role) {
        if (exists(tables, name)) {
            throw ProblemCode.ALREADY_EXISTS.exception(
                    "There is already a token called '%s'. Revoke it first, or choose another name.", name);
        }
        byte[] random = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(random);
        String secret = "satchel_" + HexFormat.of().formatHex(random);
        TokenInfo token = new TokenInfo(name, role, clock.instant(), secret);
        tables.tokens().add(token, digestOf(secret));
        return token;
    }

    private static boolean exists(CatalogTables tables, String name) {
        return tables.tokens().all().stream().anyMatch(token -> token.name().equals(name));
    }

    private static boolean hasAdmin(CatalogTables tables) {
        return tables.tokens().all().stream().anyMatch(token -> token.role() == TokenRole.ADMIN);
    }

    private static Sha256 digestOf(String secret) {
        return Sha256.of(secret.getBytes(UTF_8));
    }
}
