package dev.satchel.server.catalog;

import dev.satchel.protocol.Sha256;
import dev.satchel.protocol.wire.TokenInfo;
import dev.satchel.protocol.wire.TokenRole;
import dev.satchel.storage.sql.Sql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Users, each with the digest of their secret. */
public final class TokenTable {
    private static final String SELECT = "SELECT name, role, created FROM token ";

    private final Sql sql;

    TokenTable(Sql sql) {
        this.sql = sql;
    }

    public Optional<TokenInfo> find(Sha256 digest) {
        return sql.first(SELECT + "WHERE digest = ?", TokenTable::read, (Object) digest.toBytes());
    }

    public List<TokenInfo> all() {
        return sql.list(SELECT + "ORDER BY name", TokenTable::read);
    }

    public void add(TokenInfo token, Sha256 digest) {
        sql.update(
                "INSERT INTO token VALUES (?, ?, ?, ?)",
                token.name(),
                token.role().name(),
                digest.toBytes(),
                token.created().toEpochMilli());
    }

    public void delete(String name) {
        sql.update("DELETE FROM token WHERE name = ?", name);
    }

    private static TokenInfo read(ResultSet row) throws SQLException {
        return new TokenInfo(
                row.getString(1), TokenRole.valueOf(row.getString(2)), Instant.ofEpochMilli(row.getLong(3)), null);
    }
}
