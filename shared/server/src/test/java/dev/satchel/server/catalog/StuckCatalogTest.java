package dev.satchel.server.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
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
}
