package dev.satchel.client.support;

import com.google.common.collect.Iterables;
import com.google.inject.Provider;
import dev.satchel.client.Bundle;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Dossier;
import dev.satchel.client.Finding;
import dev.satchel.client.Inspector;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Remotes;
import dev.satchel.client.SavedFiles;
import dev.satchel.client.Support;
import dev.satchel.client.deliver.copy.CopyRescue;
import dev.satchel.client.deliver.copy.PrivateCopies;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.settings.Settings;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.text.Format;
import java.util.List;

/** {@link Support} for one home folder. */
public record HomeSupport(
        Provider<Doctor> doctor,
        Provider<SpeedChecks> speed,
        BundleWriter bundles,
        Inspector inspector,
        Remotes remotes,
        Settings settings,
        PrivateCopies copies)
        implements Support {

    @Inject
    public HomeSupport {}

    @Override
    public List<Finding> examine(RemoteAddress remote, Cancellation cancellation) {
        return doctor.get().examine(remote, cancellation);
    }

    @Override
    public List<Finding> measureSpeed(RemoteAddress remote, Cancellation cancellation) {
        return speed.get().measure(remote, cancellation);
    }

    @Override
    public void export(Inspector source, List<TransactionId> transactions, Format format, OutputStream out)
            throws IOException {
        Iterable<Dossier> dossiers = Iterables.transform(transactions, id -> Dossier.of(source, id));
        switch (format) {
            case JSON -> JsonExport.write(dossiers, out);
            case CSV -> CsvExport.write(dossiers, out);
        }
    }

    @Override
    public void export(Inspector source, List<TransactionId> transactions, Format format, Path file) {
        AtomicExport.write(file, out -> export(source, transactions, format, out));
    }

    @Override
    public void saveBundle(Path zip, List<Finding> findings, boolean masked, Cancellation cancellation) {
        AtomicExport.write(
                zip,
                out -> bundles.write(
                        out, BundleSource.of(inspector, remotes, settings, cancellation), findings, masked));
    }

    @Override
    public Bundle openBundle(Path zip) {
        return ZipBundle.open(zip);
    }

    @Override
    public SavedFiles rescue(Path folder, Cancellation cancellation) {
        return CopyRescue.withJournal(copies, folder, cancellation);
    }

    @Override
    public List<Path> strayCopies() {
        return copies.strays();
    }
}
