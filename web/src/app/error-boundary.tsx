import { Component, type ReactNode } from 'react';
import { EntryPage } from '../layout/page.tsx';
import { Button } from '../ui/controls/button.tsx';
import { failureText } from './offline/failure-text.ts';
import { reloadIfThatHelps } from './offline/site-check.ts';

/**
 * Shows an error page instead of a blank one when rendering fails, as it does when a lazily loaded part cannot be
 * fetched. If that is because the site has been updated or cannot be reached, the page reloads by itself.
 */
export class ErrorBoundary extends Component<{ children: ReactNode }, { hasCrashed: boolean }> {
  override state = { hasCrashed: false };

  static getDerivedStateFromError(): { hasCrashed: boolean } {
    return { hasCrashed: true };
  }

  override componentDidCatch(): void {
    void reloadIfThatHelps(() => this.state.hasCrashed);
  }

  override componentDidMount(): void {
    addEventListener('popstate', this.#recover);
  }

  override componentWillUnmount(): void {
    removeEventListener('popstate', this.#recover);
  }

  readonly #recover = (): void => this.setState({ hasCrashed: false });

  override render(): ReactNode {
    if (!this.state.hasCrashed) return this.props.children;
    const { title, lead, reload } = failureText();
    return (
      <EntryPage title={title}>
        <p className="lead">{lead}</p>
        <Button look="primary" onClick={() => location.reload()}>
          {reload}
        </Button>
      </EntryPage>
    );
  }
}
