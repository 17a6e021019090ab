// Runs every test in one process, so that they share the browser and the service.
import "./page.test.js";
import "./routes.test.js";
import "./ground.test.js";
import "./view.test.js";
