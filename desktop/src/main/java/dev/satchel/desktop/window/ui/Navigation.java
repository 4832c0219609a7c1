package dev.satchel.desktop.window.ui;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/** Which {@link Page} is shown. */
@Singleton
public final class Navigation {
    private final StringProperty page = new SimpleStringProperty(Page.FILES);

    @Inject
    Navigation() {}

    public ReadOnlyStringProperty page() {
        return page;
    }

    public void show(String key) {
        page.set(key);
    }
}
