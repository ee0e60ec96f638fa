import { useErrorBoundary } from "preact/hooks";
import { ConfigContext, resumeSession } from "./account/session";
import { address } from "./address";
import { api, body } from "./api/client";
import { Problem } from "./api/problem";
import { useQuery } from "./api/useQuery";
import { Header } from "./Header";
import { CurrentPage } from "./routes";
import { StaleWarning } from "./StaleWarning";
import { Loaded } from "./ui/Loaded";
import { Failure } from "./ui/Notice";

export function App() {
  const start = useQuery("start", async () => {
    const [config] = await Promise.all([body(api.GET("/config")), resumeSession()]);
    return config;
  });
  return (
    <>
      <Header />
      <StaleWarning />
      <main id="main" tabIndex={-1}>
        <Loaded query={start}>
          {(config) => (
            <ConfigContext.Provider value={config}>
              <GuardedPage key={address.value.pathname} />
            </ConfigContext.Provider>
          )}
        </Loaded>
      </main>
    </>
  );
}

function GuardedPage() {
  const [error] = useErrorBoundary();
  if (!error) return <CurrentPage />;
  return (
    <div class="failed">
      <Failure problem={Problem.from(error)} />
    </div>
  );
}
