using Workerd = import "/workerd/workerd.capnp";

const config :Workerd.Config = (
  services = [
    (name = "app", worker = (
      modules = [(name = "worker.js", esModule = embed "dist/worker.js")],
      compatibilityDate = "2025-01-01",
      bindings = [(name = "SELF", service = "app")],
    )),
    (name = "internet", network = (allow = [])),
  ],
);
