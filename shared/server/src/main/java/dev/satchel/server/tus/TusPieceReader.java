package dev.satchel.server.tus;

import static java.util.Objects.requireNonNull;

import dev.satchel.protocol.chunk.ChunkRef;
import dev.satchel.protocol.chunk.ChunkTree;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.catalog.TusTable;
import dev.satchel.server.catalog.TusUpload;
import dev.satchel.server.content.ContentReader;
import java.io.IOException;
import java.util.Optional;

/** Reads back what tus uploads have received. */
public record TusPieceReader(Catalog catalog, ContentReader contentReader) {

    /** Takes content chunks in order. */
    @FunctionalInterface
    interface Chunks {
        void accept(ChunkRef chunk) throws IOException;
    }

    /** The bytes of an upload's last chunk; none if it is empty. */
    byte[] lastChunk(TusUpload upload) throws IOException {
        if (upload.received() == 0) {
            return new byte[0];
        }
        ChunkRef root = catalog.read(tables -> tables.tus().lastPiece(upload.id()))
                .orElseThrow(TusUploads::gone)
                .root();
        return contentReader.read(requireNonNull(ChunkTree.walk(root, root.size() - 1, contentReader::read)
                        .next())
                .chunk());
    }

    /** Shows the chunks of a complete upload, reading only indexes. */
    void forEachChunk(TusUpload upload, Chunks chunks) throws IOException {
        long reached = 0;
        Optional<TusTable.Piece> next = after(upload, -1);
        while (next.isPresent() && next.get().start() == reached) {
            TusTable.Piece piece = next.get();
            next = after(upload, piece.start());
            long end = next.map(TusTable.Piece::start).orElse(piece.end());
            ChunkTree.Walk walk = ChunkTree.walk(piece.root(), 0, contentReader::read);
            for (ChunkTree.Placed placed = walk.next(); placed != null && reached < end; placed = walk.next()) {
                chunks.accept(placed.chunk());
                reached += placed.chunk().size();
            }
        }
        // Pieces go when their upload ends, which may be at any moment.
        if (reached != upload.received()) {
            throw TusUploads.gone();
        }
    }

    byte[] read(ChunkRef chunk) {
        return contentReader.read(chunk);
    }

    private Optional<TusTable.Piece> after(TusUpload upload, long start) {
        return catalog.read(tables -> tables.tus().pieceAfter(upload.id(), start));
    }
}
