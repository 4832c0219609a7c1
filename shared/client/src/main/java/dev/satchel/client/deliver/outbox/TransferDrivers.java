package dev.satchel.client.deliver.outbox;

import static java.util.Objects.requireNonNull;

import com.google.inject.Provider;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.deliver.TransferDriver;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Map;

/** The driver of each kind of transaction, made when first needed. */
@Singleton
record TransferDrivers(Map<TransactionInfo.Kind, Provider<TransferDriver>> byKind) {
    @Inject
    TransferDrivers {}

    TransferDriver of(TransactionInfo transaction) {
        return requireNonNull(byKind.get(transaction.kind())).get();
    }
}
