package dev.satchel.client.deliver.download;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.MapBinder;
import dev.satchel.client.Downloads;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.deliver.TransferDriver;
import dev.satchel.client.deliver.web.WebDownloadDriver;

/** Binds {@link Downloads} and the drivers of both kinds of download. */
public final class DownloadModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(Downloads.class).to(QueuedDownloads.class);
        MapBinder<TransactionInfo.Kind, TransferDriver> drivers =
                MapBinder.newMapBinder(binder(), TransactionInfo.Kind.class, TransferDriver.class);
        drivers.addBinding(TransactionInfo.Kind.DOWNLOAD).to(DownloadDriver.class);
        drivers.addBinding(TransactionInfo.Kind.WEB_DOWNLOAD).to(WebDownloadDriver.class);
    }
}
