package dev.satchel.server.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StuckCatalogTest {
    @Test
    void anErrorHoldsNoLockAndATransactionThatStallsFailsTheCheck(@TempDir Path data) {
        try (DerbyCatalog catalog = DerbyCatalog.open(data.resolve("catalog"))) {
            catalog.update(tables -> tables.revisions().name("kept"));
            assertThatThrownBy(() -> catalog.update(tables -> {
                        tables.revisions().name("half done");
                        throw new StackOverflowError();
                    }))
                    .isInstanceOf(StackOverflowError.class);

            CompletableFuture<String> stalled = new CompletableFuture<>();
            CompletableFuture<Void> released = new CompletableFuture<>();
            CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> catalog.update(tables -> {
                stalled.complete(tables.revisions().lock().id());
                released.join();
            }));
            try {
                CompletableFuture.anyOf(stalled, writer).join();
                assertThat(stalled).isCompletedWithValue("kept");
                catalog.check();
                assertThatThrownBy(() -> catalog.check(Duration.ZERO)).hasMessageContaining("stuck");
            } finally {
                released.complete(null);
            }
            writer.join();
            catalog.check(Duration.ZERO);
        }
    }

    @Test
    void aSnapshotThatGoesFromRowToRowIsNotStalled(@TempDir Path data) {
        try (DerbyCatalog catalog = DerbyCatalog.open(data.resolve("catalog"))) {
            List<Boolean> stalled = new ArrayList<>();
            catalog.snapshot(tables -> {
                await().until(() -> tables.sql().isStalled(Duration.ofMillis(500)));
                long began = System.nanoTime();
                try {
                    // Whatever the load, only a sign of life from before the snapshot is older than this.
                    CatalogSnapshot.write(
                            tables,
                            OutputStream.nullOutputStream(),
                            rows -> stalled.add(tables.sql()
                                    .isStalled(Duration.ofNanos(System.nanoTime() - began)
                                            .plusMillis(400))));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
                return true;
            });

            assertThat(stalled).containsOnly(false);
        }
    }
}
