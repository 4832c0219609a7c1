package dev.satchel.server;

import dev.satchel.protocol.wire.ServerLimits;
import dev.satchel.server.catalog.Catalog;
import dev.satchel.server.commit.UploadCommitter;
import dev.satchel.server.config.ServerSettings;
import dev.satchel.server.content.ContentReader;
import dev.satchel.server.dav.DavRoutes;
import dev.satchel.server.files.FileRoutes;
import dev.satchel.server.http.Route;
import dev.satchel.server.receive.BodyAdmission;
import dev.satchel.server.receive.ReceiveRoutes;
import dev.satchel.server.store.ServerDisk;
import dev.satchel.server.tree.TreeQueries;
import dev.satchel.server.tus.TusContent;
import dev.satchel.server.tus.TusPieceReader;
import dev.satchel.server.tus.TusRoutes;
import dev.satchel.server.tus.TusUploads;
import dev.satchel.server.tus.TusWrites;
import dev.satchel.server.upload.UploadLifecycle;
import dev.satchel.server.upload.UploadStaging;
import dev.satchel.storage.settings.Settings;
import java.time.Clock;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** Puts together the routes for programs that know nothing of Satchel. */
record WebWiring(
        Catalog catalog,
        TreeQueries queries,
        ContentReader contentReader,
        UploadLifecycle uploads,
        UploadStaging staging,
        UploadCommitter committer,
        ServerDisk disk) {
    List<Route> routes(ServerOptions options) {
        Settings settings = options.settings();
        Clock clock = options.clock();
        ServerLimits limits = ServerSettings.limits(settings);
        // On its way to S3, content takes only a pack's worth of the disk at a time.
        LongConsumer room = options.store() == null ? disk::requireRoom : bytes -> disk.requireRoom();
        BodyAdmission admission = new BodyAdmission(settings.get(ServerSettings.REQUEST_SIZE), room);
        TusUploads tus = new TusUploads(catalog, uploads, settings.get(ServerSettings.UPLOAD_EXPIRY), clock);
        TusContent content =
                new TusContent(tus, new TusPieceReader(catalog, contentReader), staging, committer, limits, clock);
        return Stream.of(
                        new FileRoutes(queries, contentReader).routes(),
                        new DavRoutes(queries).routes(),
                        new ReceiveRoutes(admission, queries, committer, limits, settings, clock).routes(),
                        new TusRoutes(tus, new TusWrites(tus, content, admission, queries, limits), limits).routes())
                .flatMap(List::stream)
                .toList();
    }
}
