import { Component, type ReactNode } from 'react';
import { messageOf } from '../../core/errors';

/** A React error boundary, so that an error in one widget leaves the others and the session intact. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.message === undefined) return this.props.children;
    return (
      <div className="panel">
        <p className="field-error" role="alert">
          This widget failed: {this.state.message}
        </p>
        <button type="button" className="text-button" onClick={() => this.setState({ message: undefined })}>
          Try again
        </button>
      </div>
    );
  }
}
