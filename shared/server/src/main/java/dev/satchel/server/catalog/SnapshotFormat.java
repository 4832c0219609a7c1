package dev.satchel.server.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.satchel.protocol.ProblemCode;
import dev.satchel.storage.sql.Sql;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/** A whole catalog as bytes that either database can load: a header, then rows of tagged values, all in gzip. */
final class SnapshotFormat {
    /** A row names its table by its position here. */
    static final List<String> TABLES = List.of(
            "repository",
            "revision",
            "node",
            "folder",
            "touch",
            "search_block",
            "pack",
            "chunk",
            "upload",
            "lease",
            "change_page",
            "tus_upload",
            "tus_piece",
            "token");

    private static final String MAGIC = "SATCHEL-SNAPSHOT";
    private static final int VERSION = 1;
    private static final int BUFFER_BYTES = 64 << 10;
    private static final int LONGEST_VALUE = 4 << 20;
    private static final int END = 0xFF;
    private static final int NULL = 0;
    private static final int NUMBER = 1;
    private static final int FLAG = 2;
    private static final int TEXT = 3;
    private static final int BYTES = 4;

    private SnapshotFormat() {}

    /** Does not close {@code target}. */
    static void write(Sql sql, OutputStream target, LongConsumer progress) throws IOException, SQLException {
        GZIPOutputStream gzip = new GZIPOutputStream(target, BUFFER_BYTES) {
            {
                def.setLevel(Deflater.BEST_SPEED);
            }
        };
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(gzip, BUFFER_BYTES));
        out.writeUTF(MAGIC);
        out.writeInt(VERSION);
        long count = 0;
        for (String table : TABLES) {
            try (Statement query = sql.connection().createStatement()) {
                // Some tables have rows of megabytes.
                query.setFetchSize(Set.of("pack", "change_page").contains(table) ? 8 : 256);
                ResultSet rows = query.executeQuery(queryOf(table));
                ResultSetMetaData columns = rows.getMetaData();
                while (rows.next()) {
                    out.writeByte(TABLES.indexOf(table));
                    out.writeByte(columns.getColumnCount());
                    for (int i = 1; i <= columns.getColumnCount(); i++) {
                        writeValue(out, columns.getColumnType(i) == Types.BLOB ? rows.getBytes(i) : rows.getObject(i));
                    }
                    sql.noteProgress();
                    progress.accept(++count);
                }
            }
        }
        out.writeByte(END);
        out.flush();
        gzip.finish();
    }

    /** Shows each row with its table's name. Only at the end is it known that the bytes were sound. */
    static void read(InputStream source, BiConsumer<String, @Nullable Object[]> rows) throws IOException {
        try (DataInputStream in =
                new DataInputStream(new BufferedInputStream(new GZIPInputStream(source, BUFFER_BYTES), BUFFER_BYTES))) {
            require(in.readUTF().equals(MAGIC));
            if (in.readInt() != VERSION) {
                throw ProblemCode.NEWER_FORMAT.exception("The server runs another version of Satchel. Use that one.");
            }
            for (int table = in.readUnsignedByte(); table != END; table = in.readUnsignedByte()) {
                require(table < TABLES.size());
                @Nullable Object[] row = new Object[in.readUnsignedByte()];
                for (int i = 0; i < row.length; i++) {
                    row[i] = readValue(in);
                }
                rows.accept(TABLES.get(table), row);
            }
            require(in.read() < 0);
        }
    }

    /** Damage belongs to one store, so a damaged copy is listed like any other: the reader's pack may be sound. */
    private static String queryOf(String table) {
        return switch (table) {
            case "pack" -> "SELECT * FROM pack WHERE retired IS NULL";
            case "chunk" ->
                "SELECT * FROM chunk UNION ALL SELECT digest, pack, starts, bytes FROM damaged_chunk WHERE pack <> 0";
            default -> "SELECT * FROM " + table;
        };
    }

    private static void writeValue(DataOutputStream out, @Nullable Object value) throws IOException {
        if (value == null) {
            out.writeByte(NULL);
        } else if (value instanceof Number number) {
            out.writeByte(NUMBER);
            out.writeLong(number.longValue());
        } else if (value instanceof Boolean flag) {
            out.writeByte(FLAG);
            out.writeBoolean(flag);
        } else {
            byte[] bytes = value instanceof String text ? text.getBytes(UTF_8) : (byte[]) value;
            out.writeByte(value instanceof String ? TEXT : BYTES);
            out.writeInt(bytes.length);
            out.write(bytes);
        }
    }

    private static @Nullable Object readValue(DataInputStream in) throws IOException {
        return switch (in.readUnsignedByte()) {
            case NULL -> null;
            case NUMBER -> in.readLong();
            case FLAG -> in.readBoolean();
            case TEXT -> new String(readBytes(in), UTF_8);
            case BYTES -> readBytes(in);
            default -> throw new IOException("A value has no known tag");
        };
    }

    private static byte[] readBytes(DataInputStream in) throws IOException {
        int length = in.readInt();
        require(length >= 0 && length <= LONGEST_VALUE);
        byte[] bytes = new byte[length];
        in.readFully(bytes);
        return bytes;
    }

    private static void require(boolean sound) throws IOException {
        if (!sound) {
            throw new IOException("Not a snapshot");
        }
    }
}
