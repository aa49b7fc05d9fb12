import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { Client } from '../api/client.js';
import { Button } from '../controls/button.js';
import { Field } from '../controls/field.js';
import { Notice } from '../controls/states.js';
import { useTitle } from '../frame/route.js';
import { setKeyState } from './key-store.js';

export function SignIn({ notice }: { notice?: string }) {
  useTitle('Sign in');
  const [text, setText] = useState('');
  const check = useMutation({
    async mutationFn(key: string) {
      // fetch throws on such a header, which would look like a server that is down.
      if (!/^[ -~]+$/.test(key)) throw new Error('The API key is not valid. Check for stray characters.');
      await new Client(key).get('server');
      setKeyState({ key });
    },
  });
  return (
    <main className="gate">
      <form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault();
          check.mutate(text.trim());
        }}
      >
        <span className="mark large" />
        <div>
          <h1>Sign in to Muster</h1>
          <p className="muted">Find everything that meets your conditions, with the quotes that prove it.</p>
        </div>
        {notice && check.isIdle && <Notice tone="warn">{notice}</Notice>}
        <Field label="API key">
          <input type="password" required autoFocus value={text} onChange={({ target }) => setText(target.value)} />
        </Field>
        {check.error && <Notice tone="bad">{check.error.message}</Notice>}
        <Button kind="primary" type="submit" busy={check.isPending}>
          Sign in
        </Button>
        <p className="hint">
          Use the key that <code>muster serve</code> printed, one from <code>muster keys create</code>, or the one in{' '}
          <code>MUSTER_API_KEY</code>. This browser keeps it until you sign out.
        </p>
      </form>
    </main>
  );
}
