package dev.satchel.desktop.window.ui;

import java.util.concurrent.Executor;

/** The thread that owns the views and their view models. In a view model's test it is the test's own. */
public interface UiThread extends Executor {}
